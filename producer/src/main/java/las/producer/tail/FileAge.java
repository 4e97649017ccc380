package las.producer.tail;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import las.core.BadInputException;
import las.traces.parse.LogParser;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;

/** Tells when a log was begun, which Java cannot ask Linux for. */
final class FileAge {
    /** A request may be stamped this long before its line is written. */
    private static final int STAMP_SLACK_MILLIS = 5000;

    private FileAge() {}

    /** The time of its last change, less the time that its requests span. So it does not depend on their zone. */
    static long begunAtMillis(Path log, ReadOptions options) throws IOException {
        LongSummaryStatistics times = new LongSummaryStatistics();
        Requests requests = (key, time, work, deadline, line) -> times.accept(time);
        try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "r")) {
            byte[] first = FileCheckpoint.read(file, 0, LogParser.MIN_BUFFER_BYTES);
            Optional<LogParser> parser = LogParser.detect("", first, first.length, false, options, note -> {});
            if (parser.isPresent()) {
                int read = parser.get().parse(first, 0, first.length, false, requests);
                long from = Math.max(read, file.length() - LogParser.MIN_BUFFER_BYTES);
                byte[] last = FileCheckpoint.read(file, from, LogParser.MIN_BUFFER_BYTES);
                parser.get().parse(last, 0, last.length, false, requests);
            } else if (first.length < file.length()) {
                return Long.MIN_VALUE;
            }
        } catch (BadInputException e) {
            // It holds no requests, and following it says so.
        }
        long span = times.getCount() == 0 ? 0 : times.getMax() - times.getMin();
        return log.toFile().lastModified() - Math.max(0, span - STAMP_SLACK_MILLIS);
    }
}
