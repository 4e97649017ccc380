package las.cli.status;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import las.actuator.RecentCommands;
import las.avro.SpeedCommand;
import las.core.internal.text.Printable;

/** What the page's script shows. The words are those of {@link StatusText}, so the script only places them. */
final class PageData {
    private PageData() {}

    /** {@code history} holds the commands of the {@code charted} key, oldest first. */
    static ObjectNode of(Status status, String charted, List<SpeedCommand> history) {
        StatusText text = new StatusText(status);
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("scheduler", text.scheduler())
                .put("keys", text.keys())
                .put("settings", text.settings())
                .put("charted", charted)
                .put("chartTitle", Printable.of(charted));
        status.warnings().forEach(json.putArray("warnings")::add);
        text.notes().forEach(json.putArray("notes")::add);
        StatusText.HEADING.forEach(json.putArray("heading")::add);
        ArrayNode rows = json.putArray("rows");
        for (KeyStatus key : status.keys()) {
            ObjectNode row =
                    rows.addObject().put("key", key.key()).put("current", key.state() == KeyStatus.State.CURRENT);
            text.row(key).forEach(row.putArray("cells")::add);
        }
        ArrayNode points = json.putArray("points");
        history.forEach(command -> write(command, points.addObject()));
        return json;
    }

    /** No actuator follows the command of a silent source, so that leaves a gap in the lines that rest on it. */
    private static void write(SpeedCommand command, ObjectNode point) {
        double seconds = (double) RecentCommands.stepOf(command).toSeconds();
        boolean followed = command.getSilentSource() == null;
        Double predicted = command.getPredictedWork();
        point.put("time", command.getValidFrom().toEpochMilli() / 1000.0)
                .put("seconds", seconds)
                .put("speed", followed ? command.getSpeed() : null)
                .put("arrived", followed ? command.getArrivedWork() / seconds : null)
                .put("forecast", predicted == null ? null : predicted / seconds)
                .put("reported", followed ? command.getQueueDepth() : null)
                .put("planned", followed && command.getQueueDepth() == null ? command.getBacklog() : null);
    }
}
