package las.traces.parse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import las.traces.json.Document;
import las.traces.read.Format;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Source;
import las.traces.text.LineSplitter;

/** Reads a file that has an end. */
public final class LogFile {
    /** The first buffer is also the sample from which a table's date order and decimal mark are told. */
    private static final int SAMPLE_BYTES = 4 << 20;

    /** How far a log that starts with its server's own messages is searched for a request. */
    private static final int SEARCH_BYTES = 64 << 20;

    /** Later reads are short enough to stay in the processor's cache. */
    private static final int READ_BYTES = 1 << 17;

    private LogFile() {}

    /** Reads {@code file}, or standard input for "-". {@code warnings} takes the lines that are skipped. */
    public static Reading read(String file, ReadOptions options, Requests requests, Consumer<String> warnings) {
        String name = Source.name(file);
        try (InputStream in = Source.open(file, options.encoding())) {
            byte[] buffer = new byte[SAMPLE_BYTES];
            int end = in.readNBytes(buffer, 0, buffer.length);
            Optional<Document> document = options.format() == Format.CSV
                    ? Optional.empty()
                    : Document.startingWith(name, buffer, end, options);
            if (document.isEmpty()) {
                return readLines(name, in, buffer, end, options, requests, warnings);
            }
            DocumentParser parser = new DocumentParser(name, options, requests, warnings);
            document.get().read(new SequenceInputStream(new ByteArrayInputStream(buffer, 0, end), in), parser);
            return parser.end();
        } catch (IOException e) {
            throw Source.failure(file, e);
        }
    }

    private static Reading readLines(
            String name,
            InputStream in,
            byte[] sample,
            int length,
            ReadOptions options,
            Requests requests,
            Consumer<String> warnings)
            throws IOException {
        byte[] buffer = sample;
        int end = length;
        Detection detection = detect(name, buffer, end, options);
        if (!detection.isSure() && !detection.isEmpty() && end == buffer.length) {
            buffer = Arrays.copyOf(buffer, SEARCH_BYTES);
            end += in.readNBytes(buffer, end, buffer.length - end);
            detection = detect(name, buffer, end, options);
        }
        if (detection.isEmpty() && end >= LogParser.MIN_BUFFER_BYTES) {
            throw LogParser.noLine(name);
        }
        LogParser parser = LogParser.of(
                name, detection, new LineSplitter(buffer, end, options.encoding()), options, requests, warnings);
        boolean last = end < buffer.length;
        for (int rest = parser.parse(buffer, 0, end, last, requests);
                !last;
                rest = parser.parse(buffer, 0, end, last, requests)) {
            System.arraycopy(buffer, rest, buffer, 0, end - rest);
            int count = in.readNBytes(buffer, end - rest, READ_BYTES);
            last = count < READ_BYTES;
            end += count - rest;
        }
        return parser.end(requests);
    }

    private static Detection detect(String name, byte[] buffer, int end, ReadOptions options) {
        return new Detection(name, Feed.of(buffer, end, end < buffer.length, options.encoding()), false, options);
    }
}
