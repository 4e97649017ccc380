package las.stream.input;

import java.time.Duration;
import java.time.Instant;
import las.core.Series;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.state.StateId;
import org.jspecify.annotations.Nullable;

/** The checks of fields that several kinds of input have. */
final class Fields {
    static final long EARLIEST = Instant.parse("0001-01-01T00:00:00Z").toEpochMilli();
    static final long LATEST = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

    /** A time may lie this far past the sending of its record, for clocks that differ. */
    private static final Duration MAX_AHEAD = Duration.ofHours(1);

    private Fields() {}

    static double work(String field, double work, Reason reason) throws Rejected {
        if (!Series.isWork(work)) {
            throw new Rejected(reason, field + " is " + work + ". Send a number from 0 to 1e30.");
        }
        return work;
    }

    static long time(String field, Instant time, long sentMillis) throws Rejected {
        long millis = time.toEpochMilli();
        if (millis < EARLIEST || millis > sentMillis + MAX_AHEAD.toMillis()) {
            throw new Rejected(
                    Reason.BAD_TIME,
                    field + " is " + time + ", in a record sent at " + Instant.ofEpochMilli(sentMillis)
                            + ". Check the source's clock and zone, and use milliseconds.");
        }
        return millis;
    }

    static long replay(@Nullable Long id) throws Rejected {
        if (id != null && id <= 0) {
            throw new Rejected(Reason.BAD_REPLAY, "the replay id is " + id + ". Use a positive number.");
        }
        return id == null ? StateId.LIVE : id;
    }
}
