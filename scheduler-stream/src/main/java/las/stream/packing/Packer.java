package las.stream.packing;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.avro.io.BinaryData;
import org.jspecify.annotations.Nullable;

/** Writes values in Avro's binary encoding, where a small number takes one byte. {@link Unpacker} reads them. */
public final class Packer {
    /** The whole number that announces an amount which is not one. */
    static final long FRACTION = -1;

    private static final int LONGEST_NUMBER = 10;

    private byte[] bytes;
    private int size;

    public Packer(int expectedBytes) {
        bytes = new byte[expectedBytes];
    }

    /** The first byte of a page. */
    public Packer format(byte version) {
        room(1);
        bytes[size++] = version;
        return this;
    }

    public Packer number(long value) {
        room(LONGEST_NUMBER);
        size += BinaryData.encodeLong(value, bytes, size);
        return this;
    }

    /** A number that is likely to lie near {@code base}, or to be {@link Long#MIN_VALUE} for "none". */
    public Packer near(long base, long value) {
        return number(value == Long.MIN_VALUE ? 0 : value >= base ? value - base + 1 : value - base);
    }

    /** An amount of work, exactly. Counts of requests are whole and small, and take a byte or two. */
    public Packer amount(double value) {
        int whole = (int) value;
        if (whole >= 0 && Double.compare(whole, value) == 0) {
            return number(whole);
        }
        number(FRACTION).room(Double.BYTES);
        size += BinaryData.encodeDouble(value, bytes, size);
        return this;
    }

    public Packer text(String value) {
        byte[] utf8 = value.getBytes(StandardCharsets.UTF_8);
        return number(utf8.length).append(utf8, utf8.length);
    }

    public Packer bytes(byte @Nullable [] value) {
        return value == null ? number(-1) : number(value.length).append(value, value.length);
    }

    public Packer append(Packer other) {
        return append(other.bytes, other.size);
    }

    private Packer append(byte[] more, int length) {
        room(length);
        System.arraycopy(more, 0, bytes, size, length);
        size += length;
        return this;
    }

    public int size() {
        return size;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private void room(int more) {
        if (bytes.length - size < more) {
            bytes = Arrays.copyOf(bytes, bytes.length + bytes.length / 2 + more);
        }
    }
}
