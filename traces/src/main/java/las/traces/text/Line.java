package las.traces.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** One line, without its ending: a view of a buffer that is valid only until the next line is read. */
public final class Line {
    private static final Charset LEGACY = Charset.forName("windows-1252");

    public byte[] bytes = new byte[0];
    public int from;
    public int to;
    public long number;

    /** True when the line is past the length limit. Its bytes are then not kept. */
    public boolean tooLong;

    /** True once some line was not UTF-8 and was read as Windows-1252, which is a guess. */
    public boolean guessedEncoding;

    private final @Nullable Charset encoding;

    public Line(@Nullable Charset encoding) {
        // A wide encoding has become UTF-8 on its way here.
        this.encoding = encoding != null && isWide(encoding) ? null : encoding;
    }

    public static Line of(Sample sample) {
        Line line = new Line(null);
        line.bytes = sample.text().getBytes(StandardCharsets.UTF_8);
        line.to = line.bytes.length;
        line.number = sample.line();
        return line;
    }

    public static boolean isWide(Charset encoding) {
        return encoding.name().matches("(?i)(x-)?UTF-(16|32).*");
    }

    public boolean isBlank() {
        for (int i = from; i < to; i++) {
            if (bytes[i] < 0 || bytes[i] > ' ') {
                return false;
            }
        }
        return true;
    }

    public String text() {
        String text = new String(bytes, from, to - from, encoding == null ? StandardCharsets.UTF_8 : encoding);
        if (encoding == null && text.indexOf('\uFFFD') >= 0) {
            try {
                return StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(bytes, from, to - from))
                        .toString();
            } catch (CharacterCodingException e) {
                guessedEncoding = true;
                return new String(bytes, from, to - from, LEGACY);
            }
        }
        return text;
    }
}
