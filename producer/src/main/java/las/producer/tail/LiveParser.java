package las.producer.tail;

import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.parse.LogParser;
import las.traces.read.ReadOptions;
import las.traces.read.Source;

/** Makes the parser for each generation of a followed log. The first one settles the format for all. */
final class LiveParser {
    private final Consumer<String> notes;
    private final ReadOptions options;
    private Optional<LogParser> first = Optional.empty();

    LiveParser(ReadOptions options, Consumer<String> notes) {
        this.options = options;
        this.notes = notes;
    }

    /** Empty while the log has too few lines to tell its format. */
    Optional<LogParser> detect(String name, byte[] start, int length) {
        if (Source.needsDecoding(start, length)) {
            throw new BadInputException(
                    name + ": a packed or UTF-16 file cannot be followed. Use `las replay` for it.");
        }
        Optional<LogParser> parser = first.isPresent()
                ? first.get().successor(name, start, length)
                : LogParser.detect(name, start, length, false, options, notes);
        if (parser.isPresent() && !parser.get().hasTimes()) {
            throw new BadInputException(name + ": its rows have no times, so it cannot be followed. See --time-field.");
        }
        if (parser.isPresent() && !first.map(LogParser::reading).equals(parser.map(LogParser::reading))) {
            notes.accept(name + ": following (" + parser.get().reading() + ").");
            first = parser;
        }
        return parser;
    }
}
