package las.traces.parse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.ReadOptions;
import las.traces.read.Values;
import las.traces.table.TableFormat;
import las.traces.text.Line;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Refuses an option that names what none of the first lines has, before each line of the file is reported for it. */
final class FieldCheck {
    private final String file;
    private final Detection detection;
    private final ReadOptions options;
    private final @Nullable LogFormat previous;

    FieldCheck(String file, Detection detection, ReadOptions options, @Nullable LogFormat previous) {
        this.file = file;
        this.detection = detection;
        this.options = options;
        this.previous = previous;
    }

    void check(LogFormat format) {
        String timeField = options.timeField();
        if (timeField != null
                && options.pattern() == null
                && !Set.of(Format.JSON, Format.LOGFMT, Format.CSV).contains(detection.format())
                && detection.lines().stream().noneMatch(line -> line.wrapperField(timeField) != null)) {
            throw new BadInputException(file + ": a " + detection.format().id()
                    + " log has its time in a fixed place. Leave out --time-field.");
        }
        if (options.keyField() != null) {
            check("--key-field", options.keyField());
        }
        String workField = options.namedWorkField();
        if (workField != null && !(format instanceof TableFormat)) {
            check("--work-field", workField);
        }
        if (format.measure().isEmpty() && (options.values() == Values.RATE || options.values() == Values.COUNTER)) {
            throw new BadInputException(
                    file + ": its lines were read as single requests or jobs, so --values has no series to describe."
                            + " Name the series with --work-field, or leave out --values.");
        }
    }

    private void check(String option, String name) {
        LogFormat trial = detection.reader(previous).orElseThrow();
        List<String> present = null;
        for (Line line : detection.lines()) {
            try {
                if (trial.read(line) == LogFormat.Content.REQUEST) {
                    if (trial.field(name) != null || line.wrapperField(name) != null) {
                        return;
                    }
                    present = present == null ? names(trial, line) : present;
                }
            } catch (Unreadable e) {
                // It is reported when the file is read.
            }
        }
        if (present != null
                && options.pattern() != null
                && trial.fieldNames().stream().noneMatch(name::equalsIgnoreCase)) {
            throw new BadInputException(file + ": --pattern has no group " + Unreadable.quote(name) + " for " + option
                    + ". Add it, as (?<name>...).");
        }
        if (present != null && detection.format() == Format.TEXT && options.pattern() == null) {
            throw new BadInputException(file + ": its format is not known, so it has no field " + Unreadable.quote(name)
                    + ". Pass --pattern with a group of that name, as (?<name>...).");
        }
        if (present != null) {
            throw Fields.noSuchField(file, option, name, present);
        }
    }

    private static List<String> names(LogFormat format, Line line) {
        Stream<String> own = format.fieldNames().stream().limit(100).filter(name -> format.field(name) != null);
        return Stream.concat(own, line.envelope == null ? Stream.of() : line.envelope.fields().keySet().stream())
                .distinct()
                .toList();
    }
}
