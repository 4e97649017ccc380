package las.traces.read;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The kinds of compression that are unpacked, told by their first bytes. Joined streams are read to the last one. */
public enum Packing {
    GZIP("gz", "1f8b.*"),

    /** A file may also start with a skippable frame, as pzstd writes. */
    ZSTD("zst", "28b52ffd.*|5.2a4d18.*"),
    BZIP2("bz2", "425a683[1-9](3141|1772).*"),
    XZ("xz", "fd377a58.*");

    /** The packed data is cut short or damaged. */
    public static final class DamagedException extends IOException {
        private static final long serialVersionUID = 1L;

        DamagedException(Packing packing, Exception cause) {
            super(
                    "the " + packing.tool()
                            + " data is cut short or damaged, or needs over 256 MiB to unpack. Fetch it again, or"
                            + " pipe in what `" + packing.tool() + " -dc` recovers",
                    cause);
        }
    }

    static final int MAGIC_BYTES = 6;

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MEMORY_BITS = 28;

    /** zstd's reader misses that a frame is cut short if it began in the last read. This frame adds one more read. */
    private static final byte[] EMPTY_FRAME = HexFormat.of().parseHex("502a4d1800000000");

    private final String suffix;
    private final String magic;

    Packing(String suffix, String magic) {
        this.suffix = suffix;
        this.magic = magic;
    }

    /** The packing that a file's name ends with, such as access.log.1.gz. */
    public static Optional<Packing> ofName(String file) {
        return Stream.of(values())
                .filter(packing -> file.endsWith("." + packing.suffix))
                .findFirst();
    }

    static Optional<Packing> ofHead(String hex) {
        return Stream.of(values()).filter(packing -> hex.matches(packing.magic)).findFirst();
    }

    /** Here and in later reads, a fault in the data is a {@link DamagedException}. */
    public InputStream unpack(InputStream in) throws IOException {
        try {
            return new Unpacked(
                    switch (this) {
                        case GZIP -> new GZIPInputStream(new NeverIdle(in), BUFFER_BYTES);
                        case ZSTD ->
                            new ZstdInputStreamNoFinalizer(
                                            new SequenceInputStream(in, new ByteArrayInputStream(EMPTY_FRAME)))
                                    .setLongMax(MEMORY_BITS);
                        case BZIP2 -> new BZip2CompressorInputStream(in, true);
                        case XZ -> new XZInputStream(in, 1 << (MEMORY_BITS - 10));
                    });
        } catch (IOException e) {
            throw new DamagedException(this, e);
        }
    }

    private String tool() {
        return name().toLowerCase(Locale.ROOT);
    }

    private final class Unpacked extends FilterInputStream {
        Unpacked(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return in.read(into, offset, length);
            } catch (DamagedException e) {
                throw e;
            } catch (IOException e) {
                throw new DamagedException(Packing.this, e);
            }
        }

        @Override
        public int available() {
            return 0;
        }
    }

    /** GZIPInputStream stops between joined members when none is {@code available}, as happens on a slow pipe. */
    private static final class NeverIdle extends FilterInputStream {
        NeverIdle(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
