package las.producer.tail;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import java.util.Optional;
import las.traces.parse.LogParser;
import las.traces.read.Requests;

/** Reads one open generation of a log from a {@link FileCheckpoint} onwards, whole lines only. */
final class Cursor implements AutoCloseable {
    private static final int CHUNK_BYTES = LogParser.MIN_BUFFER_BYTES;

    enum Progress {
        READ,
        NOTHING_NEW,

        /** The file no longer holds what was read from it: it was truncated. */
        REPLACED
    }

    private final String name;
    private final RandomAccessFile file;
    private final LiveParser parsers;
    private Optional<LogParser> parser = Optional.empty();
    private FileCheckpoint mark;

    Cursor(String name, RandomAccessFile file, FileCheckpoint mark, LiveParser parsers) {
        this.name = name;
        this.file = file;
        this.mark = mark;
        this.parsers = parsers;
    }

    FileCheckpoint mark() {
        return mark;
    }

    boolean startsWith(byte[] first) throws IOException {
        return Arrays.equals(FileCheckpoint.read(file, 0, first.length), first);
    }

    /** Moves to the start of the last line, which may still be half-written. */
    void skipToEnd() throws IOException {
        long from = Math.max(0, file.length() - CHUNK_BYTES);
        byte[] last = FileCheckpoint.read(file, from, CHUNK_BYTES);
        int end = last.length;
        while (end > 0 && last[end - 1] != '\n') {
            end--;
        }
        mark = FileCheckpoint.at(file, mark.inode(), from + end);
    }

    /** Reads up to a chunk of new lines. With {@code last}, a line with no ending counts too. */
    Progress read(Requests requests, boolean last) throws IOException {
        // One read takes the new bytes and the old ones before them, so a truncation cannot slip in between.
        int old = mark.window();
        byte[] bytes = FileCheckpoint.read(file, mark.offset() - old, old + CHUNK_BYTES);
        byte[] first = mark.offset() == old ? bytes : FileCheckpoint.read(file, 0, FileCheckpoint.WINDOW);
        if (bytes.length < old || FileCheckpoint.checksum(bytes, 0, old) != mark.tail() || !mark.startsAs(first)) {
            return Progress.REPLACED;
        }
        if (parser.isEmpty()) {
            startParser();
        }
        if (parser.isEmpty()) {
            return Progress.NOTHING_NEW;
        }
        int end = parser.get().parse(bytes, old, bytes.length, last && bytes.length < old + CHUNK_BYTES, requests);
        if (end == old) {
            return Progress.NOTHING_NEW;
        }
        long offset = mark.offset() + end - old;
        int window = (int) Math.min(offset, FileCheckpoint.WINDOW);
        mark = new FileCheckpoint(
                mark.inode(),
                offset,
                FileCheckpoint.checksum(first, 0, window),
                FileCheckpoint.checksum(bytes, end - window, end));
        return Progress.READ;
    }

    /** Passes over the lines before the mark, so that line numbers and a W3C log's columns are right after it. */
    private void startParser() throws IOException {
        byte[] sample = FileCheckpoint.read(file, 0, CHUNK_BYTES);
        // A writer that does not append leaves a hole of zero bytes after its log is truncated.
        for (long at = 0; sample.length > 4 && sample[0] == 0 && sample[1] == 0 && sample[2] == 0 && sample[3] == 0; ) {
            int zeros = Arrays.mismatch(sample, new byte[sample.length]);
            at += zeros < 0 ? sample.length : zeros;
            sample = FileCheckpoint.read(file, at, CHUNK_BYTES);
        }
        parser = parsers.detect(name, sample, sample.length);
        for (long at = 0; parser.isPresent() && at < mark.offset(); ) {
            byte[] bytes = FileCheckpoint.read(file, at, (int) Math.min(CHUNK_BYTES, mark.offset() - at));
            int passed = parser.get().pass(bytes, 0, bytes.length);
            at = passed == 0 ? mark.offset() : at + passed;
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
