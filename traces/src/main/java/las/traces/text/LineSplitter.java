package las.traces.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts a file into numbered lines, one buffer at a time. Lines end in LF or CRLF, or in CR in a file with no LF. */
public final class LineSplitter {
    public static final int MAX_LINE_BYTES = 1 << 20;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    private final Line line;
    private final byte ending;
    private boolean insideLongLine;

    /** {@code sample} is the start of the file, up to {@code length}. */
    public LineSplitter(byte[] sample, int length, @Nullable Charset encoding) {
        line = new Line(encoding);
        boolean onlyCr = find(sample, 0, length, (byte) '\n') < 0 && find(sample, 0, length - 1, (byte) '\r') >= 0;
        ending = (byte) (onlyCr ? '\r' : '\n');
    }

    /**
     * Hands out the whole lines in {@code buffer} from {@code start} to {@code end}, and returns where the rest begins.
     * With {@code last}, the rest counts as a line too.
     */
    public int split(byte[] buffer, int start, int end, boolean last, Consumer<Line> lines) {
        int from = start;
        while (from < end) {
            // A writer that does not append leaves a hole of zero bytes after its log is truncated.
            if (buffer[from] == 0) {
                from++;
                continue;
            }
            int stop = find(buffer, from, end, ending);
            int to = stop < 0 ? end : stop;
            if (stop < 0 && !last && !insideLongLine && to - from <= MAX_LINE_BYTES) {
                break;
            }
            if (!insideLongLine) {
                lines.accept(view(buffer, from, to));
            }
            insideLongLine = stop < 0;
            from = stop < 0 ? end : stop + 1;
        }
        return from;
    }

    private Line view(byte[] buffer, int from, int to) {
        // Files that were joined together have byte-order marks in the middle too.
        boolean marked = buffer[from] == (byte) 0xEF
                && to - from >= 3
                && buffer[from + 1] == (byte) 0xBB
                && buffer[from + 2] == (byte) 0xBF;
        line.bytes = buffer;
        line.from = marked ? from + 3 : from;
        line.tooLong = to - from > MAX_LINE_BYTES;
        line.to = line.tooLong ? line.from : to;
        while (line.to > line.from && (buffer[line.to - 1] == '\r' || buffer[line.to - 1] == 0x1A)) {
            line.to--;
        }
        line.number++;
        return line;
    }

    /** Looks at eight bytes at a time: a byte that equals {@code wanted} becomes 0, and then borrows from its top bit. */
    private static int find(byte[] buffer, int from, int to, byte wanted) {
        int i = from;
        for (; i + Long.BYTES <= to; i += Long.BYTES) {
            long word = (long) LONGS.get(buffer, i) ^ (ONES * wanted);
            long zeros = (word - ONES) & ~word & (ONES << 7);
            if (zeros != 0) {
                return i + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        for (; i < to; i++) {
            if (buffer[i] == wanted) {
                return i;
            }
        }
        return -1;
    }
}
