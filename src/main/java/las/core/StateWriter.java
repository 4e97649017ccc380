package las.core;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/** Writes one page of saved state, and the further pages that its parts own. Numbers are big-endian. */
final class StateWriter {
    private final StateSink sink;
    private final boolean everything;
    private ByteBuffer bytes = ByteBuffer.allocate(1024).put(Page.FORMAT);

    /** With {@code everything}, the sink is empty and pages are written whether they changed or not. */
    StateWriter(StateSink sink, boolean everything) {
        this.sink = sink;
        this.everything = everything;
    }

    void page(long id, boolean changed, Consumer<StateWriter> content) {
        if (changed || everything) {
            StateWriter page = new StateWriter(sink, everything);
            content.accept(page);
            sink.put(id, Arrays.copyOf(page.bytes.array(), page.bytes.position()));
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

    StateWriter putFloat(float value) {
        room(Float.BYTES).putFloat(value);
        return this;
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
            bytes = ByteBuffer.allocate(2 * bytes.capacity()).put(bytes.flip());
        }
        return bytes;
    }
}
