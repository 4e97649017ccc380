package las.traces.parse;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.table.TableFormat;
import las.traces.text.Line;
import las.traces.text.LineSplitter;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of one file into requests, a buffer at a time. Unreadable lines are counted and reported. */
public final class LogParser {
    /** A buffer of this size always holds a whole line, or proves that the line is too long. */
    public static final int MIN_BUFFER_BYTES = LineSplitter.MAX_LINE_BYTES + 2;

    private static final int LINES_REPORTED = 20;
    private static final int LINES_PER_LATER_REPORT = 10_000;
    private static final int LINES_TO_GIVE_UP = 20;

    private final String file;
    private final ReadOptions options;
    private final Format kind;
    private final LogFormat format;
    private final LineSplitter splitter;
    private final Consumer<String> warnings;
    private long read;
    private long skipped;
    private String firstProblem = "";
    private boolean warnedOfEncoding;

    private LogParser(
            String file,
            ReadOptions options,
            Format kind,
            LogFormat format,
            LineSplitter splitter,
            Consumer<String> warnings) {
        this.file = file;
        this.options = options;
        this.kind = kind;
        this.format = format;
        this.splitter = splitter;
        this.warnings = warnings;
    }

    /**
     * Makes a parser from the first bytes of a file.
     *
     * @param whole true when the sample is the whole file and it will not grow
     * @return empty when the file is too short to tell its format yet
     */
    public static Optional<LogParser> detect(
            String file, byte[] sample, int length, boolean whole, ReadOptions options, Consumer<String> warnings) {
        return detect(file, sample, length, whole, options, warnings, null);
    }

    /** Like {@link #detect}, for a growing file that takes over from this one. What this one settled holds for it too. */
    public Optional<LogParser> successor(String next, byte[] sample, int length) {
        return detect(next, sample, length, false, options.withFormat(kind), warnings, format);
    }

    private static Optional<LogParser> detect(
            String file,
            byte[] sample,
            int length,
            boolean whole,
            ReadOptions options,
            Consumer<String> warnings,
            @Nullable LogFormat previous) {
        Detection detection = new Detection(file, sample, length, whole, options, previous);
        Optional<LogFormat> format = detection.lineCount() == 0 ? Optional.empty() : detection.reader();
        if (format.isEmpty()) {
            if (!whole && detection.lineCount() < LINES_TO_GIVE_UP && length < MIN_BUFFER_BYTES) {
                return Optional.empty();
            }
            throw new BadInputException(
                    file + ": "
                            + (detection.lineCount() > 0
                                    ? "found no requests in a known format. It reads " + Format.ids()
                                            + "; see --format."
                                    : length < MIN_BUFFER_BYTES
                                            ? "the file is empty. Name one that holds requests."
                                            : "it starts with no line of text under 1 MiB. Name a log with one request a line."));
        }
        detection.checkFields();
        LineSplitter splitter = new LineSplitter(sample, length, options.encoding());
        return Optional.of(new LogParser(file, options, detection.format(), format.get(), splitter, warnings));
    }

    /** Reads the whole lines from {@code start} to {@code end} and returns where the rest begins. {@code last} ends the file. */
    public int parse(byte[] buffer, int start, int end, boolean last, Requests requests) {
        int rest = splitter.split(buffer, start, end, last, line -> parse(line, requests));
        if (last) {
            format.finish();
            skipAbandoned();
        }
        return rest;
    }

    /** Like {@link #parse}, for lines that were read in an earlier run: only counts them, and notes W3C directives. */
    public int pass(byte[] buffer, int start, int end) {
        return splitter.split(buffer, start, end, false, line -> {
            if (kind == Format.W3C && line.to > line.from && line.bytes[line.from] == '#') {
                parse(line, (key, time, work, deadline, number) -> {});
            }
        });
    }

    private void parse(Line line, Requests requests) {
        try {
            if (line.tooLong) {
                throw new Unreadable("it is longer than the limit of 1 MiB");
            }
            if (!line.isBlank() && format.read(line)) {
                long time = format.timeMillis();
                requests.add(
                        key(line), time, format.work(options.workField()), format.deadlineMillis(time), line.number);
                read++;
            }
        } catch (Unreadable e) {
            skip(line.number, String.valueOf(e.getMessage()));
        }
        skipAbandoned();
    }

    private void skipAbandoned() {
        for (long line = format.takeAbandonedLine(); line > 0; line = format.takeAbandonedLine()) {
            skip(line, "it is part of a row whose quote does not close");
        }
    }

    private void skip(long line, String why) {
        skipped++;
        if (skipped == 1) {
            firstProblem = "line " + line + ": " + why;
        }
        if (skipped <= LINES_REPORTED || skipped % LINES_PER_LATER_REPORT == 0) {
            warnings.accept(file + ":" + line + ": skipped: " + why + "."
                    + (skipped >= LINES_REPORTED
                            ? " That makes " + skipped + "; not all further ones are listed."
                            : ""));
        }
    }

    private String key(Line line) throws Unreadable {
        if (options.keyField() == null) {
            return options.key();
        }
        String key = format.required(options.keyField());
        if (3 * key.length() > ReadOptions.MAX_KEY_BYTES
                && key.getBytes(StandardCharsets.UTF_8).length > ReadOptions.MAX_KEY_BYTES) {
            throw new Unreadable("its key is longer than the limit of " + ReadOptions.MAX_KEY_BYTES + " bytes");
        }
        if (line.guessedEncoding
                && !warnedOfEncoding
                && !StandardCharsets.US_ASCII.newEncoder().canEncode(key)) {
            warnedOfEncoding = true;
            warnings.accept(file + ":" + line.number + ": this is not UTF-8, so the key " + Unreadable.quote(key)
                    + " was read as Windows-1252. Pass --encoding if that is wrong.");
        }
        return key;
    }

    /** Throws {@link BadInputException} when most of the lines so far could not be read. */
    public void checkMostlyReadable() {
        if (skipped > read) {
            throw new BadInputException(file + ": " + skipped + " of " + (read + skipped) + " lines cannot be read as "
                    + kind.id() + ", first " + firstProblem + ". Check the file, --format and the field options.");
        }
    }

    public long read() {
        return read;
    }

    public long skipped() {
        return skipped;
    }

    /** Whether each line gives the total of a span of time, rather than one request. */
    public boolean holdsCounts() {
        return format.holdsCounts();
    }

    /** False for a table that has one step a row. */
    public boolean hasTimes() {
        return !(format instanceof TableFormat table) || table.hasTimes();
    }

    /** How the file is understood, in words. */
    public String reading() {
        return kind.id() + (format instanceof TableFormat table ? "; " + table.reading() : "");
    }
}
