package las.core;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/** Writes pages of saved state. Numbers are big-endian. */
final class StateWriter {
    /** Enough for the default policy and deadline. */
    private static final int USUAL_BYTES = 1280;

    private final StateSink sink;
    private final boolean everything;
    private ByteBuffer bytes = ByteBuffer.allocate(USUAL_BYTES);

    /** With {@code everything}, the sink is empty and pages are written whether they changed or not. */
    StateWriter(StateSink sink, boolean everything) {
        this.sink = sink;
        this.everything = everything;
    }

    void page(long id, boolean changed, Consumer<StateWriter> content) {
        if (changed || everything) {
            // A page that is written from within another borrows the free end of the same buffer.
            int start = bytes.position();
            room(1).put(Page.FORMAT);
            content.accept(this);
            sink.put(id, Arrays.copyOfRange(bytes.array(), start, bytes.position()));
            bytes.position(start);
        }
    }

    boolean writesEverything() {
        return everything;
    }

    void drop(long id) {
        sink.remove(id);
    }

    StateWriter putBoolean(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
        return this;
    }

    StateWriter putInt(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    StateWriter putLong(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    /** Writes the values alone. */
    void putFloats(float[] values) {
        room(Float.BYTES * values.length).asFloatBuffer().put(values);
        bytes.position(bytes.position() + Float.BYTES * values.length);
    }

    StateWriter putDouble(double value) {
        room(Double.BYTES).putDouble(value);
        return this;
    }

    /** Writes the length, then the values. */
    StateWriter putDoubles(double[] values) {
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
