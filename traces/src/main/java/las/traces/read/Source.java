package las.traces.read;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import las.core.BadInputException;
import las.traces.text.Line;
import org.jspecify.annotations.Nullable;

/** Opens a file or standard input as text bytes: a {@link Packing} is unpacked, and UTF-16 and UTF-32 become UTF-8. */
public final class Source {
    public static final String STANDARD_INPUT = "-";

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_PACKINGS = 8;
    private static final Map<String, String> NOT_TEXT = Map.of(
            "504b0304", "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
            "d0cf11e0", "a workbook. Save the sheet as CSV",
            "04224d18", "packed with lz4. Pipe it through `lz4 -dc`, and name the file -",
            "50415231", "a Parquet file. Export it as CSV");

    private Source() {}

    /** The name of {@code file} in messages. */
    public static String name(String file) {
        return file.equals(STANDARD_INPUT) ? "standard input" : file;
    }

    /** Throws {@link BadInputException} unless {@code file} can be opened. */
    public static void check(String file) {
        if (file.equals(STANDARD_INPUT)) {
            return;
        }
        Path path = Path.of(file);
        if (!Files.exists(path)) {
            throw new BadInputException(file + ": no such file. Check the path.");
        }
        if (Files.isDirectory(path)) {
            throw new BadInputException(file + ": is a directory. Name the files in it.");
        }
        if (!Files.isReadable(path)) {
            throw new BadInputException(file + ": permission denied. Run as a user who may read it.");
        }
    }

    public static InputStream open(String file, @Nullable Charset encoding) throws IOException {
        check(file);
        InputStream in = new BufferedInputStream(
                file.equals(STANDARD_INPUT) ? System.in : new FileInputStream(file), BUFFER_BYTES);
        try {
            for (int layers = 0; Packing.ofHead(head(in, Packing.MAGIC_BYTES)).isPresent(); layers++) {
                if (layers == MAX_PACKINGS) {
                    throw new BadInputException(
                            name(file) + ": it is packed more than " + MAX_PACKINGS + " times over. Unpack it first.");
                }
                in = new BufferedInputStream(
                        Packing.ofHead(head(in, Packing.MAGIC_BYTES))
                                .orElseThrow()
                                .unpack(in),
                        BUFFER_BYTES);
            }
            String head = head(in, 4);
            if (NOT_TEXT.containsKey(head)) {
                throw new BadInputException(name(file) + ": this is " + NOT_TEXT.get(head) + ".");
            }
            Charset wide = encoding != null && Line.isWide(encoding) ? encoding : wideEncoding(head);
            return wide == null ? in : new AsUtf8(new InputStreamReader(in, wide));
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** Whether a file that starts so is packed, or in UTF-16 or UTF-32. */
    public static boolean needsDecoding(byte[] start, int length) {
        return Packing.ofHead(HexFormat.of().formatHex(start, 0, Math.min(Packing.MAGIC_BYTES, length)))
                        .isPresent()
                || wideEncoding(HexFormat.of().formatHex(start, 0, Math.min(4, length))) != null;
    }

    public static BadInputException failure(String file, IOException cause) {
        return new BadInputException(
                name(file) + ": "
                        + (cause instanceof Packing.DamagedException
                                ? cause.getMessage() + "."
                                : "cannot read it (" + cause.getMessage() + "). Check the file."),
                cause);
    }

    private static String head(InputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return HexFormat.of().formatHex(head);
    }

    /** By the byte-order mark, or else by the zero bytes that go with ASCII characters. */
    private static @Nullable Charset wideEncoding(String head) {
        if (head.equals("fffe0000") || head.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (head.startsWith("fffe") || head.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        if (head.matches("((?!00)..00){2}")) {
            return StandardCharsets.UTF_16LE;
        }
        return head.matches("(00(?!00)..){2}") ? StandardCharsets.UTF_16BE : null;
    }

    private static final class AsUtf8 extends InputStream {
        private final Reader reader;
        private final char[] chars = new char[BUFFER_BYTES];
        private InputStream ready = InputStream.nullInputStream();

        AsUtf8(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (ready.available() == 0) {
                int count = reader.read(chars, 0, chars.length - 1);
                if (count < 0) {
                    return -1;
                }
                if (Character.isHighSurrogate(chars[count - 1])) {
                    count += Math.max(0, reader.read(chars, count, 1));
                }
                ready = new ByteArrayInputStream(new String(chars, 0, count).getBytes(StandardCharsets.UTF_8));
            }
            return ready.read(into, offset, length);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
