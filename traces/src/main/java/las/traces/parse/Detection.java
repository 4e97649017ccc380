package las.traces.parse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.json.JsonFormat;
import las.traces.logs.BrightKiteFormat;
import las.traces.logs.TextFormat;
import las.traces.logs.W3cFormat;
import las.traces.read.Fields;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.ReadOptions;
import las.traces.table.TableFormat;
import las.traces.table.TableSample;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its first lines. */
final class Detection {
    private static final int LINES_JUDGED = 200;

    private final String file;
    private final ReadOptions options;
    private final Times times;

    /** The reader of the file that this one took over from, in a rotation. */
    private final @Nullable LogFormat previous;

    private final List<Sample> lines = new ArrayList<>();
    private Optional<Format> settled = Optional.empty();

    /** With {@code whole}, the sample is all of the file, so its last line counts even with no line ending. */
    Detection(
            String file, byte[] sample, int length, boolean whole, ReadOptions options, @Nullable LogFormat previous) {
        this.previous = previous;
        this.file = file;
        this.options = options;
        times = new Times(options.zone(), options.timeFormat());
        new LineSplitter(sample, length, options.encoding()).split(sample, 0, length, whole, line -> {
            // Only a table needs more than the first lines.
            if (!line.isBlank() && (lines.size() < LINES_JUDGED || format() == Format.CSV)) {
                lines.add(new Sample(line.number, line.text()));
            }
        });
    }

    int lineCount() {
        return lines.size();
    }

    /** The format that most lines are in; a table when none is in any. */
    Format format() {
        if (options.format() != null) {
            return options.format();
        }
        if (settled.isEmpty()) {
            Format best = Stream.of(Format.values())
                    .max(Comparator.comparingLong(this::matches))
                    .orElseThrow();
            // One line that looks like a log does not make a table into one.
            boolean table = matches(best) == 0
                    || (2 * matches(best) < head().size()
                            && TableSample.of(lines, times)
                                    .filter(TableSample::isMostlyData)
                                    .isPresent());
            settled = Optional.of(table ? Format.CSV : best);
        }
        return settled.get();
    }

    /** Empty when the lines are not even a table. */
    Optional<LogFormat> reader() {
        if (lines.get(0).text().strip().matches("(?s)\\[\\s*(\\{.*)?|\\{")) {
            throw new BadInputException(file + ": this is one JSON document, not one object a line."
                    + " Convert it, for example with jq -c '.[]'.");
        }
        return switch (format()) {
            case BRIGHTKITE -> Optional.of(new BrightKiteFormat(times));
            case JSON -> Optional.of(new JsonFormat(file, head(), times, options.timeField()));
            case W3C -> Optional.of(new W3cFormat());
            case COMMON, ALB, ELB, HAPROXY, ENVOY -> Optional.of(new TextFormat(format(), times));
            case CSV ->
                TableSample.of(lines, times)
                        .map(table -> previous instanceof TableFormat same && same.continuesIn(table)
                                ? new TableFormat(same, table)
                                : new TableFormat(file, table, times, options));
        };
    }

    /** Refuses a field that none of the first lines has, before each line of the file is reported for it. */
    void checkFields() {
        if (options.timeField() != null && format() != Format.JSON && format() != Format.CSV) {
            throw new BadInputException(
                    file + ": a " + format().id() + " log has its time in a fixed place. Leave out --time-field.");
        }
        if (options.keyField() != null) {
            checkField("--key-field", options.keyField());
        }
        if (options.workField() != null && !options.workField().equals(ReadOptions.NO_FIELD)) {
            checkField("--work-field", options.workField());
        }
    }

    private void checkField(String option, String name) {
        LogFormat trial = reader().orElseThrow();
        List<String> present = List.of();
        for (Sample sample : head()) {
            try {
                if (trial.read(Line.of(sample))) {
                    if (trial.field(name) != null) {
                        return;
                    }
                    present = trial.fieldNames().stream()
                            .filter(other -> trial.field(other) != null)
                            .toList();
                }
            } catch (Unreadable e) {
                // It is reported when the file is read.
            }
        }
        if (!present.isEmpty()) {
            throw Fields.noSuchField(file, option, name, present);
        }
    }

    private List<Sample> head() {
        return lines.subList(0, Math.min(lines.size(), LINES_JUDGED));
    }

    private long matches(Format format) {
        Predicate<String> test = switch (format) {
            case BRIGHTKITE -> BrightKiteFormat.SHAPE.asMatchPredicate();
            case JSON -> line -> line.stripLeading().matches("(?s)\\{\\s*\".*");
            case W3C -> W3cFormat::isDirective;
            case COMMON, ALB, ELB, HAPROXY, ENVOY -> new TextFormat(format, times)::recognises;
            case CSV -> line -> false;
        };
        long count = head().stream().map(Sample::text).filter(test).count();
        return format == Format.W3C && count > 0 ? LINES_JUDGED : count;
    }
}
