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

    /** Where the lines to tell the format from begin. Those before held no request. */
    private long sampleOffset;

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

    /** Whether the file still holds what was read from it. */
    boolean isIntact() throws IOException {
        return mark.fits(file);
    }

    /** Whether the file starts with all that {@code other} holds. */
    boolean hasAllOf(Generation other) throws IOException {
        if (!startsWith(other.firstBytes())) {
            return false;
        }
        try (RandomAccessFile copy = other.open()) {
            return FileCheckpoint.at(copy, other.inode(), copy.length()).fits(file);
        }
    }

    /** Moves to the start of the last line, which may still be half-written. */
    void skipToEnd() throws IOException {
        long from = Math.max(0, file.length() - CHUNK_BYTES);
        byte[] last = FileCheckpoint.read(file, from, CHUNK_BYTES);
        mark = FileCheckpoint.at(file, mark.inode(), from + LiveParser.wholeLines(last, last.length));
    }

    /** Moves a mark that is at the start, and so fits any file, far enough to know this one by. */
    void passFirstBytes() throws IOException {
        if (mark.offset() == 0) {
            mark = FileCheckpoint.ofStart(mark.inode(), FileCheckpoint.read(file, 0, FileCheckpoint.WINDOW));
        }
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
        parsers.tell(name, parser.get());
        if (end == old) {
            // Only now, when the file is let go in the same poll: a restart would find the unfinished line again.
            if (last) {
                parser.get().finish(requests);
            }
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

    /** Looks a chunk at a time for lines that show the format. */
    private void detect() throws IOException {
        // While nothing has been read, a truncation goes unnoticed.
        sampleOffset = file.length() < sampleOffset ? 0 : sampleOffset;
        while (true) {
            byte[] sample = FileCheckpoint.read(file, sampleOffset, CHUNK_BYTES);
            // A writer that does not append leaves a hole of zero bytes after its log is truncated.
            int zeros = Arrays.mismatch(sample, new byte[sample.length]);
            int passed = zeros < 0 ? sample.length : zeros;
            if (passed < Integer.BYTES) {
                parser = parsers.detect(name, sample, sample.length);
                passed = parser.isPresent() || sample.length < CHUNK_BYTES
                        ? 0
                        : LiveParser.wholeLines(sample, sample.length);
            }
            if (passed == 0) {
                return;
            }
            sampleOffset += passed;
        }
    }

    /** Passes over the lines before the mark, so that the parser is as it was when it stopped there. */
    private void startParser() throws IOException {
        detect();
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
