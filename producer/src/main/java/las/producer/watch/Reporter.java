package las.producer.watch;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.producer.Heartbeats;
import las.producer.Sink;
import org.jspecify.annotations.Nullable;

/**
 * Publishes measurements as arrivals and queue reports.
 *
 * <p>Work is dated just after the previous measurement, which is the earliest that it can have come. After a gap it is
 * shared out evenly instead. A report is sent only once its arrivals are acknowledged.
 */
public final class Reporter {
    /** The most keys that one watch follows. */
    public static final int MAX_KEYS = 10_000;

    private static final int GAP_MILLIS = 3000;
    private static final int MIN_PART_MILLIS = 1000;
    private static final int MAX_PARTS = 30;

    private final Sink sink;
    private final Heartbeats heartbeats;
    private final Map<String, Long> measuredAt = new HashMap<>();
    private final List<Measurement> unreported = new ArrayList<>();

    public Reporter(Sink sink, Heartbeats heartbeats) {
        this.sink = sink;
        this.heartbeats = heartbeats;
    }

    /** {@code lease} is null for a measurement that is too old to show that its source lives. */
    public void add(Measurement measurement, @Nullable Duration lease) {
        String key = measurement.key();
        long time = measurement.timeMillis();
        long from = Math.min(time, measuredAt.getOrDefault(key, time) + 1);
        measuredAt.put(key, time);
        long gap = time - from;
        long parts = gap <= GAP_MILLIS ? 1 : Math.min(MAX_PARTS, gap / MIN_PART_MILLIS);
        double shared = 0;
        for (int part = 1; part <= parts; part++) {
            // Whole shares add up to exactly the whole.
            double upTo = part == parts
                    ? measurement.arrived()
                    : Math.min(measurement.arrived(), Math.ceil(measurement.arrived() * part / parts));
            if (upTo > shared) {
                Instant since = Instant.ofEpochMilli(from + gap * (part - 1) / parts);
                heartbeats.send(key, new JobArrival(since, upTo - shared, null, null), lease);
                shared = upTo;
            }
        }
        if (lease != null) {
            heartbeats.beat(key, lease);
        }
        unreported.add(measurement);
    }

    /** Sends work that no measurement will follow. */
    public void addUnmeasured(String key, double work, long timeMillis) {
        sink.send(key, new JobArrival(Instant.ofEpochMilli(timeMillis), work, null, null));
    }

    /** Says that the source of {@code key} lives, though it has no new measurement. */
    public void alive(String key, Duration lease) {
        heartbeats.beat(key, lease);
    }

    /** Says that the source of {@code key} ends on purpose. */
    public void end(String key) {
        heartbeats.end(key);
    }

    /** Frees what is held for {@code key}. */
    public void forget(String key) {
        measuredAt.remove(key);
        heartbeats.forget(key);
    }

    /** Returns once the broker has everything that was added. */
    public void flush() {
        sink.flush();
        for (Measurement measured : unreported) {
            sink.send(
                    measured.key(),
                    new QueueReport(Instant.ofEpochMilli(measured.timeMillis()), measured.depth(), measured.ages()));
        }
        unreported.clear();
        sink.flush();
    }
}
