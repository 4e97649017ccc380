package las.traces.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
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

    /** What the wrappers around the line said, once they are peeled off. */
    public @Nullable Envelope envelope;

    /** True for the first parts of a line that a wrapper split, when the last part never came. */
    public boolean unfinished;

    /** True when its wrapper shows that it is no request, as for a span inside one. */
    public boolean aside;

    /** How many equal lines this one stands for, where syslog folded them. */
    public int repeats = 1;

    private final @Nullable Charset encoding;

    public Line(@Nullable Charset encoding) {
        // A wide encoding has become UTF-8 on its way here.
        this.encoding = encoding != null && isWide(encoding) ? null : encoding;
    }

    public static Line of(long number, String text, @Nullable Envelope envelope) {
        Line line = new Line(null);
        line.number = number;
        line.envelope = envelope;
        return line.with(text.getBytes(StandardCharsets.UTF_8));
    }

    /** A line in the same place, with the same encoding and envelope, that owns {@code content}. */
    public Line with(byte[] content) {
        Line line = new Line(encoding);
        line.tooLong = tooLong || content.length > LineSplitter.MAX_LINE_BYTES;
        line.bytes = line.tooLong ? line.bytes : content;
        line.to = line.bytes.length;
        line.number = number;
        line.guessedEncoding = guessedEncoding;
        line.envelope = envelope;
        line.unfinished = unfinished;
        line.repeats = repeats;
        return line;
    }

    /** A line that stays valid when the next is read. */
    public Line copy() {
        return with(Arrays.copyOfRange(bytes, from, to));
    }

    public @Nullable String wrapperField(String name) {
        return envelope == null ? null : envelope.field(name);
    }

    /** Up to {@code count} bytes from the start, each as one character. */
    public String start(int count) {
        return new String(bytes, from, Math.min(count, to - from), StandardCharsets.ISO_8859_1);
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
