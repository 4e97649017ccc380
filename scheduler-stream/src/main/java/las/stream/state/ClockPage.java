package las.stream.state;

import java.nio.ByteBuffer;
import las.stream.clock.KeyClock;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;

/**
 * What an input record changes: a key's clock, and the input that waits for its step.
 *
 * <p>Format 3 packs its numbers. Formats 1 and 2 have numbers of fixed width, and format 1 has no times of arrivals, no
 * queue reports and no sources.
 */
record ClockPage(KeyClock clock, PendingWork work, PendingReports reports, Sources sources) {
    private static final byte FORMAT = 3;
    private static final int USUAL_BYTES = 192;

    // Which of the parts that may be empty follow the clock.
    private static final int HAS_WORK = 1;
    private static final int HAS_REPORTS = 2;
    private static final int HAS_SOURCES = 4;

    ClockPage(KeyClock clock) {
        this(clock, new PendingWork(), new PendingReports(), new Sources());
    }

    /** The page's bytes, to which more may be added. */
    Packer pack() {
        Packer out = new Packer(USUAL_BYTES).format(FORMAT);
        clock.write(out);
        out.number((work.isEmpty() ? 0 : HAS_WORK)
                | (reports.isEmpty() ? 0 : HAS_REPORTS)
                | (sources.isEmpty() ? 0 : HAS_SOURCES));
        if (!work.isEmpty()) {
            work.write(out, clock);
        }
        if (!reports.isEmpty()) {
            reports.write(out, clock);
        }
        if (!sources.isEmpty()) {
            sources.write(out, clock);
        }
        return out;
    }

    static Unpacker open(byte[] bytes) {
        return new Unpacker(bytes, FORMAT);
    }

    static ClockPage unpack(Unpacker in) {
        ClockPage page = new ClockPage(KeyClock.read(in));
        long parts = in.number();
        if ((parts & HAS_WORK) != 0) {
            page.work.read(in, page.clock);
        }
        if ((parts & HAS_REPORTS) != 0) {
            page.reports.read(in, page.clock);
        }
        if ((parts & HAS_SOURCES) != 0) {
            page.sources.read(in, page.clock);
        }
        return page;
    }

    static ClockPage fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        byte format = in.get();
        if (format != 1 && format != 2) {
            return unpack(open(bytes));
        }
        ClockPage page = new ClockPage(KeyClock.readFixedWidth(in));
        page.work.readFixedWidth(in, format == 2);
        if (format == 2) {
            page.reports.readFixedWidth(in);
            page.sources.readFixedWidth(in);
        }
        return page;
    }
}
