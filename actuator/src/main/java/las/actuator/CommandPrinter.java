package las.actuator;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Locale;
import las.avro.SpeedCommand;
import las.core.internal.text.Printable;
import org.apache.avro.Schema;

/** Prints commands as rows of a table, or as JSON lines with the schema's field names. */
public final class CommandPrinter {
    private static final String ROW = "%-24s %-20s %12s %12s %12s %12s  %s";

    private final PrintWriter out;
    private final boolean json;
    private boolean headed;

    public CommandPrinter(PrintWriter out, boolean json) {
        this.out = out;
        this.json = json;
    }

    public void print(SpeedCommand command) {
        if (!json && !headed) {
            out.println(String.format(
                    Locale.ROOT, ROW, "valid from", "key", "arrived", "work", "speed (/s)", "backlog", "policy"));
            headed = true;
        }
        out.println(json ? toJson(command) : toRow(command));
    }

    private static String toRow(SpeedCommand command) {
        return String.format(
                Locale.ROOT,
                ROW,
                command.getValidFrom(),
                Printable.of(command.getKey()),
                Text.number(command.getArrivedWork()),
                Text.number(command.getWork()),
                Text.number(command.getSpeed()),
                Text.number(command.getBacklog()),
                Printable.of(command.getPolicy())
                        + (command.getReplayId() == null ? "" : ", replay")
                        + (command.getQueueDepth() == null ? "" : ", queue " + Text.number(command.getQueueDepth()))
                        + (command.getSilentSource() == null
                                ? ""
                                : ", silent: " + Printable.of(command.getSilentSource()))
                        + (command.getLimited() ? ", limited" : "")
                        + (command.getLateWork() > 0 ? ", late " + Text.number(command.getLateWork()) : "")
                        + (command.getMissedWork() > 0 ? ", missed " + Text.number(command.getMissedWork()) : ""));
    }

    private static String toJson(SpeedCommand command) {
        ObjectNode object = JsonNodeFactory.instance.objectNode();
        for (Schema.Field field : command.getSchema().getFields()) {
            Object value = command.get(field.pos());
            object.putPOJO(field.name(), value instanceof Instant time ? time.toString() : value);
        }
        return object.toString();
    }
}
