package las.producer.tail;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * A place in a log. It knows its file by content, so it finds it again after a rename, a copy or compression.
 *
 * @param inode the file system's name for the file; it only breaks ties between files with the same content
 * @param offset the number of bytes that are done
 * @param head the checksum of the first {@link #WINDOW} of them
 * @param tail the checksum of the last {@link #WINDOW} of them
 */
record FileCheckpoint(String inode, long offset, long head, long tail) {
    static final int WINDOW = 1024;

    static FileCheckpoint start(String inode) {
        return new FileCheckpoint(inode, 0, 0, 0);
    }

    /** The place after {@code first}, which are the first bytes of a file and at most a window of them. */
    static FileCheckpoint ofStart(String inode, byte[] first) {
        long checksum = checksum(first, 0, first.length);
        return new FileCheckpoint(inode, first.length, checksum, checksum);
    }

    /** The bytes that each checksum covers. */
    int window() {
        return (int) Math.min(offset, WINDOW);
    }

    /** Whether a file with these first bytes started as ours did. */
    boolean startsAs(byte[] first) {
        return first.length >= window() && checksum(first, 0, window()) == head;
    }

    boolean fits(RandomAccessFile file) throws IOException {
        byte[] last = read(file, offset - window(), window());
        return last.length == window() && checksum(last, 0, last.length) == tail && startsAs(read(file, 0, window()));
    }

    static FileCheckpoint at(RandomAccessFile file, String inode, long offset) throws IOException {
        int window = (int) Math.min(offset, WINDOW);
        byte[] first = read(file, 0, window);
        byte[] last = read(file, offset - window, window);
        return new FileCheckpoint(inode, offset, checksum(first, 0, first.length), checksum(last, 0, last.length));
    }

    /** Up to {@code count} bytes from {@code offset}; fewer at the end of the file. */
    static byte[] read(RandomAccessFile file, long offset, int count) throws IOException {
        byte[] bytes = new byte[(int) Math.max(0, Math.min(count, file.length() - offset))];
        file.seek(offset);
        int filled = 0;
        for (int read; filled < bytes.length && (read = file.read(bytes, filled, bytes.length - filled)) > 0; ) {
            filled += read;
        }
        return filled == bytes.length ? bytes : Arrays.copyOf(bytes, filled);
    }

    static long checksum(byte[] bytes, int from, int to) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, to - from);
        return crc.getValue();
    }
}
