package las.stream.packing;

import java.io.IOException;
import java.io.UncheckedIOException;
import las.core.BadInputException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** Reads a page that {@link Packer} wrote. */
public final class Unpacker {
    private interface Read<T> {
        T next() throws IOException;
    }

    private final BinaryDecoder in;

    /** Starts after the page's first byte, which holds its format. */
    public Unpacker(byte[] page, byte latestFormat) {
        checkFormat(page[0], latestFormat);
        in = DecoderFactory.get().binaryDecoder(page, 1, page.length - 1, null);
    }

    /** Refuses what a later release wrote. Every format from 1 to {@code latest} can be read. */
    public static void checkFormat(byte found, byte latest) {
        if (found < 1 || found > latest) {
            throw new BadInputException(
                    "the stored state has format " + found + ", and this release reads up to format " + latest
                            + ". Run the release that wrote it, or a later one.");
        }
    }

    public long number() {
        return read(in::readLong);
    }

    public int count() {
        return Math.toIntExact(number());
    }

    public long near(long base) {
        long offset = number();
        return offset == 0 ? Long.MIN_VALUE : offset > 0 ? base + offset - 1 : base + offset;
    }

    public double amount() {
        long whole = number();
        return whole == Packer.FRACTION ? read(in::readDouble) : (double) whole;
    }

    public String text() {
        return read(in::readString);
    }

    public byte @Nullable [] bytes() {
        int length = count();
        return length < 0
                ? null
                : read(() -> {
                    byte[] value = new byte[length];
                    in.readFixed(value);
                    return value;
                });
    }

    public boolean hasMore() {
        return !read(in::isEnd);
    }

    private static <T> T read(Read<T> value) {
        try {
            return value.next();
        } catch (IOException e) {
            throw new UncheckedIOException("a stored page ends early", e);
        }
    }
}
