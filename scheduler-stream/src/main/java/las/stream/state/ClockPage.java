package las.stream.state;

import java.nio.ByteBuffer;
import las.stream.clock.KeyClock;

/** The stored page that an input record changes: a key's clock, and what waits for its step. */
record ClockPage(KeyClock clock, PendingWork pending) {
    static final long ID = -1;

    private static final byte FORMAT = 1;

    byte[] toBytes() {
        ByteBuffer out =
                ByteBuffer.allocate(1 + KeyClock.BYTES + pending.bytes()).put(FORMAT);
        clock.write(out);
        pending.write(out);
        return out.array();
    }

    static ClockPage fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        PageStore.checkFormat(in.get(), FORMAT);
        ClockPage page = new ClockPage(KeyClock.read(in), new PendingWork());
        page.pending.read(in);
        return page;
    }
}
