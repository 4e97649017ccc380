package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.text.Line;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Which fields of a file's records hold the time. A record that has none has the time of its wrapper. */
final class RecordTime {
    private final Times times;
    private final String field;

    /** The time of day, when the date has a field of its own. */
    private final @Nullable String clockField;

    RecordTime(String file, List<Parsed> records, Times times, @Nullable String chosen) {
        this.times = times;
        // A name has to be in half of the lines to be preferred; otherwise the commonest wins.
        String best = (chosen == null ? RecordFields.TIME_NAMES : List.of(chosen))
                .stream()
                        .max(Comparator.comparingLong(
                                name -> Math.min(values(records, name).size(), (records.size() + 1) / 2)))
                        .orElseThrow();
        boolean apart = best.matches("(?i)date|time")
                && !values(records, "date").isEmpty()
                && values(records, "time").stream().limit(1).anyMatch(time -> Times.isClock(time.text()));
        field = apart ? "date" : best;
        clockField = apart ? "time" : null;
        if (!records.isEmpty()
                && values(records, field).isEmpty()
                && records.stream().allMatch(record -> wrapperTime(record.line(), chosen) == null)) {
            throw new BadInputException(file + ":" + records.get(0).line().number + ": found no "
                    + (chosen == null ? "time" : "field " + Unreadable.quote(chosen)) + " among "
                    + Fields.list(
                            List.copyOf(JsonText.flat(records.get(0).object()).keySet()))
                    + ". Name the time with --time-field"
                    + (records.get(0).object().valueStream().anyMatch(JsonNode::isArray)
                            ? ", or if it is inside a list, take that list out first, as jq can."
                            : "."));
        }
        times.settle(file, field, values(records, field));
    }

    private static List<Sample> values(List<Parsed> records, String name) {
        List<Sample> values = new ArrayList<>();
        for (Parsed record : records) {
            String value = RecordFields.find(record.object(), name);
            if (value != null) {
                values.add(new Sample(record.line().number, value));
            }
        }
        return values;
    }

    private static @Nullable String wrapperTime(Line line, @Nullable String chosen) {
        return line.envelope == null ? null : chosen == null ? line.envelope.time() : line.envelope.field(chosen);
    }

    boolean isIn(String name) {
        return name.equalsIgnoreCase(field) || name.equalsIgnoreCase(clockField);
    }

    long millis(JsonNode record, Line line) throws Unreadable {
        JsonNode exact = record.path(field);
        String text = exact.isTextual() ? exact.asText().strip() : RecordFields.find(record, field);
        if (text == null || text.isEmpty()) {
            String logged = wrapperTime(line, null);
            if (logged == null) {
                throw new Unreadable("it has no value for " + Unreadable.quote(field));
            }
            return times.parseLogged(logged);
        }
        if (clockField == null) {
            return times.parse(text);
        }
        // CloudFront's times name no zone, and are in UTC.
        boolean utc = record.has("x-edge-location")
                || record.has("cs-method")
                || record.has("sc-status")
                || record.has("c-ip");
        return times.parse(
                text + " " + Objects.requireNonNullElse(RecordFields.find(record, clockField), "?") + (utc ? "Z" : ""));
    }
}
