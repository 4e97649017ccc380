package las.traces.parse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.json.RecordFormat;
import las.traces.logs.BrightKiteFormat;
import las.traces.logs.CommonFormat;
import las.traces.logs.TextFormat;
import las.traces.logs.TimedLines;
import las.traces.logs.UserPattern;
import las.traces.logs.W3cFormat;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.ReadOptions;
import las.traces.table.TableFormat;
import las.traces.table.TableSample;
import las.traces.text.Line;
import las.traces.text.Messages;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.wrappers.Unwrapper;
import org.jspecify.annotations.Nullable;

/** Tells a file's wrappers and its format from its first lines. */
final class Detection {
    private static final int LINES_TO_SETTLE = 20;

    /** Python and Java write a comma before the milliseconds, which does not make their logs tables. */
    private static final Pattern COMMA_IN_TIME =
            Pattern.compile("\\[?[-\\d]{10}[ T]\\d\\d:\\d\\d:\\d\\d,\\d{3}]? +[-\\[|:A-Za-z].{8}");

    private static final Pattern PROSE = Pattern.compile("(?:[^ ,;|\\t]++ ++){5}");

    private final String file;
    private final ReadOptions options;
    private final Times times;
    private final Feed feed;
    private final boolean growing;
    private final List<Line> raw;
    private final int layers;
    private final Survey survey;

    /** The first lines as a table, once they were tried as one. */
    private Optional<TableSample> firstRows = Optional.empty();

    /** Empty when the lines are in no format. */
    private final Optional<Format> format;

    Detection(String file, Feed feed, boolean growing, ReadOptions options) {
        this.file = file;
        this.feed = feed;
        this.growing = growing;
        this.options = options;
        times = new Times(options.zone(), options.timeFormat());
        raw = feed.first(Survey.LINES_JUDGED);
        Survey plain = new Survey(raw, times);
        int depth = options.pattern() != null
                ? layersForPattern(options.pattern())
                : mayBeWrapped() ? Unwrapper.MAX_LAYERS : 0;
        Survey inner = depth == 0 ? plain : new Survey(peeled(depth).first(Survey.LINES_JUDGED), times);
        boolean table = options.pattern() == null
                && (options.format() == null ? isTable(inner, depth > 0) : options.format() == Format.CSV);
        if (!table) {
            inner.search(peeled(depth));
        }
        // With --format json, a wrapper's object is itself the record unless it holds another.
        boolean keepsWrapper = table
                || (options.format() == Format.JSON
                        && inner.best().isPresent()
                        && inner.found(Format.JSON) == 0
                        && plain.found(Format.JSON) > 0);
        layers = keepsWrapper ? 0 : depth;
        survey = keepsWrapper ? plain : inner;
        format = table
                ? Optional.of(Format.CSV)
                : options.pattern() != null
                        ? Optional.of(Format.TEXT)
                        : Optional.ofNullable(options.format()).or(this::likeliest);
    }

    private List<String> wrappers(int depth) {
        Unwrapper trial = unwrapper(depth);
        raw.forEach(line -> trial.peel(line, unused -> {}));
        return trial.seen();
    }

    /** The names of the wrappers around the first lines, outermost first. */
    List<String> wrappers() {
        return wrappers(layers);
    }

    private boolean mayBeWrapped() {
        return !wrappers(Unwrapper.MAX_LAYERS).isEmpty();
    }

    /** A pattern may be written for the line inside the wrappers, or for the line as the user sees it. */
    private int layersForPattern(String regex) {
        UserPattern pattern = new UserPattern(regex, times, options);
        return (mayBeWrapped() ? Stream.of(Unwrapper.MAX_LAYERS, 2, 1, 0) : Stream.of(0))
                .max(Comparator.comparingDouble(depth -> peeled(depth).first(Survey.LINES_JUDGED).stream()
                        .mapToInt(line -> pattern.fits(line) ? 1 : 0)
                        .average()
                        .orElse(1)))
                .orElseThrow();
    }

    private Unwrapper unwrapper(int depth) {
        return new Unwrapper(depth, raw, growing);
    }

    private Feed peeled(int depth) {
        return depth == 0
                ? feed
                : lines -> {
                    Unwrapper unwrapper = unwrapper(depth);
                    feed.forEach(line -> unwrapper.peel(line, lines));
                    if (!growing) {
                        unwrapper.finish(lines);
                    }
                };
    }

    /** One line that looks like a log does not make a table into one. */
    private boolean isTable(Survey lines, boolean wrapped) {
        if (raw.isEmpty()
                || 2 * lines.known() >= lines.judged()
                || 2
                                * raw.stream()
                                        .filter(line -> COMMA_IN_TIME
                                                .matcher(line.start(60))
                                                .lookingAt())
                                        .count()
                        >= raw.size()) {
            return false;
        }
        firstRows = firstRows();
        if (firstRows.isEmpty()) {
            return false;
        }
        TableSample table = firstRows.get();
        boolean headed = !table.header().isEmpty();
        if (!headed && isLogWithDelimiters(lines, wrapped)) {
            return false;
        }
        if (table.isMostlyData()) {
            return table.hasTimes(times)
                    || (!wrapped && (headed || (lines.found(Format.TEXT) == 0 && !startsWithProse())));
        }
        if (wrapped || lines.known() > 0) {
            return false;
        }
        // A short table, or one with many titles.
        return table.hasUsualHeader()
                || (table.hasTimes(times)
                        ? headed || lines.found() == 0
                        : lines.found() + lines.notices() == 0 && raw.stream().noneMatch(TimedLines::hasTime));
    }

    /** Istio and others put tabs or bars between the time, the level and the text of their messages. */
    private boolean isLogWithDelimiters(Survey lines, boolean wrapped) {
        boolean numbered = Stream.of(options.timeField(), options.workField(), options.keyField())
                .anyMatch(field -> field != null && field.matches("\\d+"));
        if (numbered || raw.stream().noneMatch(line -> Messages.isRemark(line.text()))) {
            return false;
        }
        lines.search(peeled(wrapped ? Unwrapper.MAX_LAYERS : 0));
        return lines.found() > 0;
    }

    /** Whether the lines have a time among words, well before any delimiter. */
    private boolean startsWithProse() {
        return 2
                        * raw.stream()
                                .filter(line -> PROSE.matcher(line.start(200)).lookingAt() && TimedLines.hasTime(line))
                                .count()
                > raw.size();
    }

    private Optional<TableSample> firstRows() {
        return TableSample.of(raw.stream().map(Detection::sample).toList(), times);
    }

    private static Sample sample(Line line) {
        return new Sample(line.number, line.text());
    }

    private Optional<Format> likeliest() {
        long timed = survey.lines().stream()
                .filter(line -> TimedLines.hasTime(line) && !Messages.isNotice(line.text()))
                .count();
        return survey.found() == 0 && timed > 2L * survey.known() ? Optional.of(Format.TEXT) : survey.best();
    }

    /** Whether the lines show what a request of this file looks like. Until then, more lines may change the reading. */
    boolean isSure() {
        return options.pattern() != null
                ? !survey.lines().isEmpty()
                : format.equals(Optional.of(Format.CSV)) || survey.found() > 0 || survey.hasOtherRecords();
    }

    /** Whether so many lines are no known messages that waiting for a request is pointless. */
    boolean hasSeenEnough() {
        return survey.lines().size() - survey.notices() >= LINES_TO_SETTLE;
    }

    /** After a rotation, the last file's reader serves unless this file has a header, or records whose fields may differ. */
    boolean needsOwnReader() {
        return switch (format()) {
            case CSV, W3C -> true;
            case JSON, LOGFMT -> survey.found(format()) > 0;
            default -> false;
        };
    }

    boolean isEmpty() {
        return raw.isEmpty();
    }

    /** Whether some line is there that is not a known message. */
    boolean hasLines() {
        return survey.lines().size() > survey.notices();
    }

    Format format() {
        return format.orElseThrow(this::refusal);
    }

    Times times() {
        return times;
    }

    Unwrapper unwrapper() {
        return unwrapper(layers);
    }

    List<Line> lines() {
        return survey.lines();
    }

    BadInputException refusal() {
        if (raw.isEmpty()) {
            return new BadInputException(file + ": the file is empty. Name one that holds requests.");
        }
        return 2 * survey.notices() > survey.lines().size()
                ? Tally.onlyMessages(file)
                : new BadInputException(
                        file + ": found no requests in a known format, and no time in a known spelling. See --format,"
                                + " or describe the lines with --pattern.");
    }

    /** Empty when the lines should be a table and are none. {@code previous} read the file before this one, in a rotation. */
    Optional<LogFormat> reader(@Nullable LogFormat previous) {
        if (options.pattern() != null) {
            UserPattern pattern = new UserPattern(options.pattern(), times, options);
            pattern.settle(file, lines());
            return Optional.of(pattern);
        }
        return switch (format()) {
            case BRIGHTKITE -> Optional.of(new BrightKiteFormat(file, times));
            case JSON, LOGFMT -> Optional.of(new RecordFormat(file, format(), lines(), times, options));
            case W3C -> Optional.of(new W3cFormat());
            case COMMON -> Optional.of(new CommonFormat(lines(), times, options));
            case ALB, ELB, HAPROXY, ENVOY -> Optional.of(new TextFormat(format(), times));
            case TEXT -> Optional.of(new TimedLines(file, lines(), times));
            case CSV ->
                table().map(table -> previous instanceof TableFormat same && same.continuesIn(table)
                        ? new TableFormat(same, table)
                        : new TableFormat(file, table, times, options));
        };
    }

    /** Only a table needs more than the first lines, for questions that a rare value settles. */
    private Optional<TableSample> table() {
        List<Sample> rows = new ArrayList<>();
        feed.forEach(line -> {
            if (!line.isBlank()) {
                rows.add(sample(line));
            }
        });
        return firstRows.or(this::firstRows).map(table -> table.extendedTo(rows));
    }
}
