package las.traces.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.text.Times;
import las.traces.text.Unreadable;

/** Counts what became of the lines of one input, and reports those that are skipped. */
final class Tally {
    private static final int LINES_REPORTED = 20;
    private static final int LINES_PER_LATER_REPORT = 10_000;

    final Set<Note> notes = new LinkedHashSet<>();
    long read;
    long messages;

    private final String file;
    private final Consumer<String> warnings;
    private long skipped;
    private long gaps;
    private String firstProblem = "";

    Tally(String file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    void skip(long line, Unreadable why) {
        skipped++;
        gaps += why.isGap() ? 1 : 0;
        if (skipped == 1) {
            firstProblem = "line " + line + ": " + why.getMessage();
        }
        if (skipped <= LINES_REPORTED || skipped % LINES_PER_LATER_REPORT == 0) {
            warnings.accept(file + ":" + line + ": skipped: " + why.getMessage() + "."
                    + (skipped >= LINES_REPORTED
                            ? " That makes " + skipped + "; not all further ones are listed."
                            : ""));
        }
    }

    /** Throws {@link BadInputException} when most of the lines so far could not be read. */
    void checkMostlyReadable(String format) {
        if (skipped - (read > 0 ? gaps : 0) > read) {
            throw new BadInputException(file + ": " + skipped + " of " + (read + skipped) + " lines cannot be read as "
                    + format + ", first " + firstProblem + ". Check the file, --format and the field options.");
        }
    }

    /** The same at the end of the input, which must have held something. */
    void checkEnd(String format) {
        checkMostlyReadable(format);
        if (read == 0) {
            throw messages > 0
                    ? onlyMessages(file)
                    : new BadInputException(file + ": it holds no requests. Name a file that does.");
        }
    }

    static BadInputException onlyMessages(String file) {
        return new BadInputException(
                file + ": it holds a server's own messages, and no requests. Name its access log, or"
                        + " pick the lines that count with --pattern.");
    }

    static String checkKey(String key) throws Unreadable {
        if (3 * key.length() > ReadOptions.MAX_KEY_BYTES && key.getBytes(UTF_8).length > ReadOptions.MAX_KEY_BYTES) {
            throw new Unreadable("its key is longer than the limit of " + ReadOptions.MAX_KEY_BYTES + " bytes");
        }
        return key;
    }

    void noteTimes(Times times) {
        if (times.guessedUnit()) {
            notes.add(Note.doubt(
                    Note.Figure.TIMES,
                    "The times are numbers that give no date of these years, and were read as seconds since 1970."
                            + " Name their unit with --time-format epoch-s, epoch-ms, epoch-us or epoch-ns."));
        }
        if (times.guessedYear()) {
            notes.add(Note.assumption(
                    Note.Figure.TIMES,
                    "The times have no year, so each was taken to be within the last twelve months."));
        }
    }

    Reading reading(String description, boolean hasTimes, boolean holdsCounts, boolean steady) {
        return new Reading(read, skipped, messages, description, hasTimes, holdsCounts, steady, List.copyOf(notes));
    }
}
