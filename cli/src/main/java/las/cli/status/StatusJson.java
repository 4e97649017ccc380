package las.cli.status;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import las.avro.SpeedCommand;
import las.stream.roster.Instance;
import las.stream.settings.Flags;

/** A status for programs. Every field is always there, and is null where its value is not known. */
final class StatusJson {
    private StatusJson() {}

    static ObjectNode of(Status status) {
        Schedulers schedulers = status.schedulers();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("time", status.time().toString())
                .put("scheduler", schedulers.state().id());
        ArrayNode instances = json.arrayNode();
        for (Instance instance : schedulers.instances()) {
            instances
                    .addObject()
                    .put("host", instance.host())
                    .put("pid", instance.pid())
                    .put("started", instance.started().toString());
        }
        json.set("instances", schedulers.state() == Schedulers.State.UNKNOWN ? null : instances);
        json.set("settings", schedulers.settings().map(Flags::toJson).orElse(null));
        status.warnings().forEach(json.putArray("warnings")::add);
        json.putObject("counts")
                .put("keys", status.counts().keys())
                .put("busy", status.counts().busy())
                .put("silent", status.counts().silent())
                .put("stale", status.counts().stale());
        ArrayNode keys = json.putArray("keys");
        for (KeyStatus key : status.keys()) {
            write(key, keys.addObject());
        }
        return json;
    }

    private static void write(KeyStatus key, ObjectNode json) {
        json.put("key", key.key())
                .put("state", key.state().id())
                .put(
                        "validFrom",
                        key.last(SpeedCommand::getValidFrom)
                                .map(Instant::toString)
                                .orElse(null))
                .put("speed", key.current(SpeedCommand::getSpeed).orElse(null))
                .put("replicas", key.current(SpeedCommand::getReplicas).orElse(null))
                .put("reason", key.current(SpeedCommand::getReason).orElse(null))
                .put("backlog", key.backlog().orElse(null))
                .put(
                        "oldestWaitMillis",
                        key.current(SpeedCommand::getOldestWaitMillis).orElse(null))
                .put("reported", key.isReported())
                .put("efficiency", key.current(SpeedCommand::getEfficiency).orElse(null))
                .put("missedWork", key.current(SpeedCommand::getMissedWork).orElse(null))
                .put(
                        "sourceAgeMillis",
                        key.ofSources(SpeedCommand::getSourceAgeMillis).orElse(null))
                .put(
                        "silentSource",
                        key.ofSources(SpeedCommand::getSilentSource).orElse(null))
                .set("ownSettings", key.ownSettings().map(Flags::toJson).orElse(null));
    }
}
