package las.producer.tail;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.parse.LogParser;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import las.traces.read.Values;
import las.traces.series.Meaning;

/** Makes the parser for each generation of a followed log. The first one settles the format for all. */
final class LiveParser {
    private final Consumer<String> notes;
    private final ReadOptions options;
    private final Set<Note> told = new HashSet<>();
    private final Set<String> readingsTold;
    private Optional<LogParser> first = Optional.empty();
    private boolean toldOfWaiting;

    LiveParser(ReadOptions options, Consumer<String> notes) {
        this(options, new HashSet<>(), notes);
    }

    /** The logs of one tail share {@code readingsTold}, so that a hundred of one format are announced once. */
    LiveParser(ReadOptions options, Set<String> readingsTold, Consumer<String> notes) {
        this.readingsTold = readingsTold;
        this.options = options;
        this.notes = notes;
    }

    /** Where the last line starts, which may be half-written. */
    static int wholeLines(byte[] bytes, int length) {
        int end = length;
        while (end > 0 && bytes[end - 1] != '\n') {
            end--;
        }
        return end;
    }

    /** Empty while the log has shown no request to tell its format from. */
    Optional<LogParser> detect(String name, byte[] start, int length) {
        if (Source.needsDecoding(start, length)) {
            throw new BadInputException(
                    name + ": a packed or UTF-16 file cannot be followed. Use `las replay` for it.");
        }
        Optional<LogParser> parser = first.isPresent()
                ? first.get().successor(name, start, length)
                : LogParser.detect(name, start, length, false, options, notes);
        if (parser.isPresent()) {
            accept(name, parser.get());
        } else if (first.isEmpty() && !toldOfWaiting && wholeLines(start, length) > 0) {
            toldOfWaiting = true;
            notes.accept(
                    name + ": no line shows a request yet, so it waits for more. --format settles the format now.");
        }
        return parser;
    }

    /** The same for a pipe that has closed. */
    LogParser detectWhole(String name, byte[] bytes, int length) {
        LogParser parser =
                LogParser.detect(name, bytes, length, true, options, notes).orElseThrow();
        accept(name, parser);
        return parser;
    }

    private void accept(String name, LogParser parser) {
        if (!parser.hasTimes()) {
            throw new BadInputException(name + ": its rows have no times, so it cannot be followed. See --time-field.");
        }
        parser.measure().ifPresent(measure -> checkCounts(name, measure));
        if (first.isEmpty() || !first.get().reading().equals(parser.reading())) {
            if (readingsTold.add(parser.reading()) || first.isPresent()) {
                notes.accept(name + ": following (" + parser.reading() + ").");
            }
            first = Optional.of(parser);
        }
        tell(name, parser);
    }

    /** Rates and running totals need their next row, so only counts can be followed. A name alone proves nothing. */
    private void checkCounts(String name, Measure measure) {
        Values values = Meaning.expected(measure, options.values());
        if (values != Values.RATE && values != Values.COUNTER) {
            return;
        }
        String wayOut = " Use `las replay` for it, or pass --values count if each is its row's own total.";
        if (options.values() != null || measure.declared() != null) {
            throw new BadInputException(
                    name + ": its values are a " + values.id() + ", which cannot be followed." + wayOut);
        }
        if (first.isEmpty()) {
            notes.accept(name + ": its values are sent as counts, though their name suggests a " + values.id() + "."
                    + wayOut);
        }
    }

    /** Says what {@code parser} has assumed or doubted, each thing once. */
    void tell(String name, LogParser parser) {
        parser.notes().stream().filter(told::add).forEach(note -> notes.accept(name + ": " + note.text()));
    }
}
