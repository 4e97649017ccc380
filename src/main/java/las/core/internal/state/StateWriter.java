package las.core.internal.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import las.core.StateSink;

/** Writes pages of saved state. Numbers are big-endian. */
public final class StateWriter {
    /** Enough for the default policy and deadline. */
    private static final int USUAL_BYTES = 1280;

    private final StateSink sink;
    private final boolean everything;
    private ByteBuffer bytes = ByteBuffer.allocate(USUAL_BYTES);

    /** With {@code everything}, the sink is empty and pages are written whether they changed or not. */
    public StateWriter(StateSink sink, boolean everything) {
        this.sink = sink;
        this.everything = everything;
    }

    public void page(long id, boolean changed, Consumer<StateWriter> content) {
        if (changed || everything) {
            // A page that is written from within another borrows the free end of the same buffer.
            int start = bytes.position();
            room(1).put(PageKind.formatOf(id));
            content.accept(this);
            sink.put(id, Arrays.copyOfRange(bytes.array(), start, bytes.position()));
            bytes.position(start);
        }
    }

    public boolean writesEverything() {
        return everything;
    }

    public void drop(long id) {
        sink.remove(id);
    }

    public StateWriter putBoolean(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
        return this;
    }

    public StateWriter putInt(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    public StateWriter putLong(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    /** Writes the values alone. */
    public void putFloats(float[] values) {
        room(Float.BYTES * values.length).asFloatBuffer().put(values);
        bytes.position(bytes.position() + Float.BYTES * values.length);
    }

    public StateWriter putDouble(double value) {
        room(Double.BYTES).putDouble(value);
        return this;
    }

    /** Writes the length, then the values. */
    public StateWriter putDoubles(double[] values) {
        putInt(values.length);
        for (double value : values) {
            putDouble(value);
        }
        return this;
    }

    private ByteBuffer room(int more) {
        if (bytes.remaining() < more) {
            bytes = ByteBuffer.allocate(2 * bytes.capacity() + more).put(bytes.flip());
        }
        return bytes;
    }
}
