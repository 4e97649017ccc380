package las.traces.parse;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Source;

/** Reads a file that has an end. */
public final class LogFile {
    /** The first buffer is also the sample from which a table's date order and decimal mark are told. */
    private static final int SAMPLE_BYTES = 4 << 20;

    /** Later reads are short enough to stay in the processor's cache. */
    private static final int READ_BYTES = 1 << 17;

    private LogFile() {}

    /** Reads {@code file}, or standard input for "-", and returns the parser with its counts. */
    public static LogParser read(String file, ReadOptions options, Requests requests, Consumer<String> warnings) {
        String name = Source.name(file);
        try (InputStream in = Source.open(file, options.encoding())) {
            byte[] buffer = new byte[SAMPLE_BYTES];
            int end = in.readNBytes(buffer, 0, buffer.length);
            boolean last = end < buffer.length;
            LogParser parser =
                    LogParser.detect(name, buffer, end, last, options, warnings).orElseThrow();
            while (true) {
                int rest = parser.parse(buffer, 0, end, last, requests);
                if (last) {
                    break;
                }
                System.arraycopy(buffer, rest, buffer, 0, end - rest);
                int count = in.readNBytes(buffer, end - rest, READ_BYTES);
                last = count < READ_BYTES;
                end += count - rest;
            }
            parser.checkMostlyReadable();
            if (parser.read() == 0) {
                throw new BadInputException(name + ": it holds no requests. Name a file that does.");
            }
            return parser;
        } catch (IOException e) {
            throw Source.failure(file, e);
        }
    }
}
