package las.stream.state;

import java.nio.ByteBuffer;
import las.stream.clock.KeyClock;

/**
 * The stored page that an input record changes: a key's clock, and the input that waits for its step. Format 2 adds the
 * times of arrivals, the queue reports and the sources to format 1.
 */
record ClockPage(KeyClock clock, PendingWork work, PendingReports reports, Sources sources) {
    static final long ID = -1;

    private static final byte FORMAT = 2;

    ClockPage(KeyClock clock) {
        this(clock, new PendingWork(), new PendingReports(), new Sources());
    }

    byte[] toBytes() {
        ByteBuffer out = ByteBuffer.allocate(1 + KeyClock.BYTES + work.bytes() + reports.bytes() + sources.bytes())
                .put(FORMAT);
        clock.write(out);
        work.write(out);
        reports.write(out);
        sources.write(out);
        return out.array();
    }

    static ClockPage fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        byte format = in.get();
        PageStore.checkFormat(format, FORMAT);
        ClockPage page = new ClockPage(KeyClock.read(in));
        page.work.read(in, format >= 2);
        if (format >= 2) {
            page.reports.read(in);
            page.sources.read(in);
        }
        return page;
    }
}
