package las.stream.roster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import las.core.internal.text.Printable;
import las.stream.settings.Flags;
import las.stream.settings.SettingsJson;

/**
 * What an instance of the scheduler says of itself.
 *
 * @param id its static id in the consumer group, which belongs to its state directory
 * @param session how long it stays in the group after a crash
 * @param warnings what holds up some of its keys, in whole sentences that are safe to show
 */
public record Instance(
        String id,
        String group,
        String host,
        long pid,
        Instant started,
        Duration session,
        Flags flags,
        List<String> warnings) {
    public Instance(String id, String group, String host, long pid, Instant started, Duration session, Flags flags) {
        this(id, group, host, pid, started, session, flags, List.of());
    }

    Instance warningOf(List<String> others) {
        return new Instance(id, group, host, pid, started, session, flags, others);
    }

    static Instance of(String id, JsonNode json) {
        return new Instance(
                id,
                json.path("group").asText(),
                json.path("host").asText(),
                json.path("pid").asLong(),
                Instant.ofEpochMilli(json.path("startedMillis").asLong()),
                Duration.ofMillis(json.path("sessionMillis").asInt()),
                SettingsJson.flags(json),
                json.path("warnings")
                        .valueStream()
                        .map(warning -> Printable.of(warning.asText()))
                        .toList());
    }

    /** Such as {@code process 4711 on web1}. */
    public String name() {
        return "process " + pid + " on " + Printable.of(host);
    }

    ObjectNode toJson() {
        ObjectNode json = SettingsJson.of(flags)
                .put("group", group)
                .put("host", host)
                .put("pid", pid)
                .put("startedMillis", started.toEpochMilli())
                .put("sessionMillis", session.toMillis());
        warnings.forEach(warning -> json.withArrayProperty("warnings").add(warning));
        return json;
    }
}
