package las.traces.parse;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.logs.UserPattern;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.series.SeriesBuffer;
import las.traces.text.Amount;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Messages;
import las.traces.text.Numbers;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import las.traces.wrappers.Unwrapper;
import org.jspecify.annotations.Nullable;

/** Turns the lines of one file into requests. Each line is counted, passed over as a message, or reported. */
public final class LogParser {
    /** A buffer of this size always holds a whole line, or proves that the line is too long. */
    public static final int MIN_BUFFER_BYTES = LineSplitter.MAX_LINE_BYTES + 2;

    private record Place(String key, String labels, long time) {}

    private final ReadOptions options;
    private final Format kind;
    private final LogFormat format;
    private final Optional<Measure> measure;
    private final Times times;
    private final LineSplitter splitter;
    private final Unwrapper unwrapper;
    private final Consumer<String> warnings;
    private final Tally tally;
    private final @Nullable String keyField;
    private final List<String> wrappers;

    private boolean doubtedEncoding;
    private boolean notedSum;
    private @Nullable Place firstRow;

    /** Set for a file that has an end. A growing file's rows are handed on as they come. */
    private @Nullable SeriesBuffer series;

    private LogParser(
            String file,
            Detection detection,
            LogFormat format,
            LineSplitter splitter,
            ReadOptions options,
            Consumer<String> warnings) {

        this.options = options;
        this.format = format;
        this.splitter = splitter;
        this.warnings = warnings;
        kind = detection.format();
        times = detection.times();
        unwrapper = detection.unwrapper();

        wrappers = detection.wrappers();
        measure = format.measure();
        tally = new Tally(file, warnings);
        keyField = format instanceof UserPattern ? keyField(options) : options.keyField();
    }

    /** Whether the lines name their keys, by {@code --key-field} or by a group of {@code --pattern}. */
    public static boolean readsKeys(ReadOptions options) {
        return keyField(options) != null;
    }

    private static @Nullable String keyField(ReadOptions options) {
        boolean byGroup = options.keyField() == null
                && options.key().equals(ReadOptions.DEFAULT_KEY)
                && options.pattern() != null
                && UserPattern.hasKeyGroup(options.pattern());
        return byGroup ? UserPattern.KEY_GROUP : options.keyField();
    }

    /** The parser for a file that has an end. {@code requests} takes the work of its series in {@link #end}. */
    static LogParser of(
            String file,
            Detection detection,
            LineSplitter splitter,
            ReadOptions options,
            Requests requests,
            Consumer<String> warnings) {
        if (detection.isEmpty()) {
            throw detection.refusal();
        }
        LogFormat format = detection.reader(null).orElseThrow(detection::refusal);
        new FieldCheck(file, detection, options, null).check(format);
        LogParser parser = new LogParser(file, detection, format, splitter, options, warnings);
        parser.series = new SeriesBuffer(file, options, requests, parser.tally.notes::add);
        return parser;
    }

    /**
     * Makes a parser from some lines of a log that is being followed.
     *
     * @param whole true when the sample is the whole log and it will not grow
     * @return empty while the lines do not show what a request looks like
     */
    public static Optional<LogParser> detect(
            String file, byte[] sample, int length, boolean whole, ReadOptions options, Consumer<String> warnings) {
        return detect(file, sample, length, whole, options, warnings, null);
    }

    /** Like {@link #detect}, for a growing file that takes over from this one. What this one settled holds for it too. */
    public Optional<LogParser> successor(String next, byte[] sample, int length) {
        return detect(next, sample, length, false, options.withFormat(kind), warnings, this);
    }

    private static Optional<LogParser> detect(
            String file,
            byte[] sample,
            int length,
            boolean whole,
            ReadOptions options,
            Consumer<String> warnings,
            @Nullable LogParser previous) {
        Detection detection = new Detection(file, Feed.of(sample, length, whole, options.encoding()), !whole, options);
        if (detection.isEmpty() && (whole || length >= MIN_BUFFER_BYTES)) {
            throw whole ? detection.refusal() : noLine(file);
        }
        boolean settled = previous != null || options.format() != null;
        if (!whole && !detection.isSure() && !(settled && detection.hasLines()) && !detection.hasSeenEnough()) {
            return Optional.empty();
        }
        LogFormat before = previous == null ? null : previous.format;
        boolean asBefore = before != null && !detection.needsOwnReader();
        Optional<LogFormat> format = asBefore ? Optional.ofNullable(before) : detection.reader(before);
        if (format.isEmpty() && (whole || detection.hasSeenEnough())) {
            throw detection.refusal();
        }
        if (!asBefore) {
            format.ifPresent(new FieldCheck(file, detection, options, before)::check);
        }
        return format.map(reader -> new LogParser(
                file, detection, reader, new LineSplitter(sample, length, options.encoding()), options, warnings));
    }

    static BadInputException noLine(String file) {
        return new BadInputException(
                file + ": it starts with no line of text under 1 MiB. Name a log with one request a line.");
    }

    /**
     * Reads the whole lines from {@code start} to {@code end} and returns where the rest begins. With {@code last}, a line
     * with no ending counts too.
     */
    public int parse(byte[] buffer, int start, int end, boolean last, Requests requests) {
        Consumer<Line> inner = line -> parseInner(line, requests);
        return splitter.split(
                buffer, start, end, last, wrappers.isEmpty() ? inner : line -> unwrapper.peel(line, inner));
    }

    void parse(Line line, Requests requests) {
        unwrapper.peel(line, inner -> parseInner(inner, requests));
    }

    /** Ends the file: a line whose last part never came is read as it is. */
    public void finish(Requests requests) {
        unwrapper.finish(line -> parseInner(line, requests));
        format.finish();
        skipAbandoned();
    }

    /**
     * Like {@link #parse}, for lines that were read in an earlier run. It counts no request, but keeps what later lines
     * need: their numbers, a W3C log's columns, and the first parts of a line that is not whole yet.
     */
    public int pass(byte[] buffer, int start, int end) {
        Consumer<Line> directives = line -> {
            if (kind == Format.W3C && line.to > line.from && line.bytes[line.from] == '#') {
                parseInner(line, (key, time, work, deadline, number) -> {});
            }
        };
        return splitter.split(buffer, start, end, false, line -> unwrapper.peel(line, directives));
    }

    private void parseInner(Line line, Requests requests) {
        try {
            if (line.tooLong) {
                throw new Unreadable("it is longer than the limit of 1 MiB");
            }
            LogFormat.Content content = content(line);
            if (content == LogFormat.Content.REQUEST) {
                count(line, requests);
                tally.read++;
            } else if (content == LogFormat.Content.MESSAGE) {
                tally.messages++;
            }
        } catch (Unreadable e) {
            tally.skip(line.number, e);
        }
        skipAbandoned();
    }

    private LogFormat.Content content(Line line) throws Unreadable {
        if (line.isBlank() || line.aside) {
            return line.aside ? LogFormat.Content.MESSAGE : LogFormat.Content.LAYOUT;
        }
        try {
            return format.read(line);
        } catch (Unreadable e) {
            boolean brokenRecord = kind == Format.JSON
                    && (line.start(1).equals("{") || line.text().stripTrailing().endsWith("}"));
            if (kind == Format.CSV || brokenRecord || !Messages.isMessage(line)) {
                throw e;
            }
            return LogFormat.Content.MESSAGE;
        }
    }

    private void count(Line line, Requests requests) throws Unreadable {
        String wrapperTime = onlyInWrapper(line, options.timeField());
        long time = wrapperTime == null ? format.timeMillis() : times.parseLogged(wrapperTime);
        String key = key(line);
        if (series == null || measure.isEmpty()) {
            requests.add(key, time, line.repeats * work(line), format.deadlineMillis(time), line.number);
            return;
        }
        double value = Double.NaN;
        try {
            value = work(line);
        } finally {
            String labels = format.labels();
            noteSum(key, labels, time);
            series.add(measure.get(), key, labels, time, value, line.number);
        }
    }

    /** A row with the first one's key and time but other labels may measure something else altogether. */
    private void noteSum(String key, String labels, long time) {
        if (firstRow == null) {
            firstRow = new Place(key, labels, time);
        } else if (!notedSum
                && time == firstRow.time()
                && key.equals(firstRow.key())
                && !labels.equals(firstRow.labels())) {
            notedSum = true;
            note(Note.assumption(
                    Note.Figure.WORK,
                    "Several series were added up, such as "
                            + Unreadable.quote(firstRow.labels().replace('\n', ' '))
                            + " and " + Unreadable.quote(labels.replace('\n', ' '))
                            + ". If they measure different things, export only one. --key-field keeps them apart."));
        }
    }

    private double work(Line line) throws Unreadable {
        String value = onlyInWrapper(line, options.namedWorkField());
        return value == null
                ? format.work(options.workField())
                : Amount.of(value).work(Numbers.POINT);
    }

    /** The value of a field that the line's wrapper has and the line itself does not. */
    private @Nullable String onlyInWrapper(Line line, @Nullable String name) {
        return line.envelope == null || name == null || format.field(name) != null ? null : line.wrapperField(name);
    }

    private void skipAbandoned() {
        for (long line = format.takeAbandonedLine(); line > 0; line = format.takeAbandonedLine()) {
            tally.skip(line, new Unreadable("it is part of a row whose quote does not close"));
        }
    }

    private String key(Line line) throws Unreadable {
        if (keyField == null) {
            return options.key();
        }
        String wrapped = onlyInWrapper(line, keyField);
        String key = Tally.checkKey(wrapped == null || wrapped.isEmpty() ? format.required(keyField) : wrapped);
        if (line.guessedEncoding
                && !doubtedEncoding
                && !StandardCharsets.US_ASCII.newEncoder().canEncode(key)) {
            doubtedEncoding = true;
            tally.notes.add(Note.doubt(
                    Note.Figure.KEYS,
                    "Line " + line.number + " is not UTF-8, so the key " + Unreadable.quote(key)
                            + " was read as Windows-1252. Pass --encoding if that is wrong."));
        }
        return key;
    }

    /** Ends a file that was made by {@link #of}, and refuses it if it held too little. */
    Reading end(Requests requests) {
        finish(requests);
        tally.checkEnd(kind.id());
        SeriesBuffer rows = Objects.requireNonNull(series);
        rows.finish();
        notes();
        return tally.reading(reading(), format.hasTimes(), format.holdsCounts(), rows.wasSteady());
    }

    /** Throws {@link BadInputException} when most of the lines so far could not be read. */
    public void checkMostlyReadable() {
        tally.checkMostlyReadable(kind.id());
    }

    void note(Note note) {
        tally.notes.add(note);
    }

    /** What was assumed or doubted so far. */
    public List<Note> notes() {
        tally.notes.addAll(format.notes());
        tally.noteTimes(times);
        if (measure.isEmpty() && times.metOnlyDates() && options.step().toDays() == 0) {
            note(Note.doubt(
                    Note.Figure.TIMES,
                    "The times are dates alone, so all of a day's work arrives at midnight. Name a field that has the"
                            + " time of day with --time-field, or use a --step of a day."));
        }
        return List.copyOf(tally.notes);
    }

    /** Present when the lines may be a series, rather than single requests. */
    public Optional<Measure> measure() {
        return measure;
    }

    /** False for a table that has one step a row. */
    public boolean hasTimes() {
        return format.hasTimes();
    }

    /** How the file is understood, in words. */
    public String reading() {
        return kind.id()
                + (wrappers.isEmpty() ? "" : " inside " + String.join(", ", wrappers))
                + (format.reading().isEmpty() ? "" : "; " + format.reading());
    }
}
