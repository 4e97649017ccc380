package las.producer.watch;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import las.producer.Heartbeats;

/** Learns how often a key is measured, and so how long a wait for the next measurement means that none is coming. */
public final class Pace {
    private static final int GAPS_KEPT = 8;
    private static final int GAPS_OF_PATIENCE = 3;

    /** Measurements that are closer than this are one burst, which says nothing of the time between bursts. */
    private static final int BURST_MILLIS = 500;

    private final Deque<Long> gaps = new ArrayDeque<>();
    private long lastMillis = Long.MIN_VALUE;

    public void add(long timeMillis) {
        if (lastMillis == Long.MIN_VALUE || timeMillis < lastMillis) {
            lastMillis = timeMillis;
        } else if (timeMillis - lastMillis >= BURST_MILLIS) {
            gaps.addLast(timeMillis - lastMillis);
            lastMillis = timeMillis;
            if (gaps.size() > GAPS_KEPT) {
                gaps.removeFirst();
            }
        }
    }

    /** How many gaps {@link #patience} rests on. */
    public int gapsSeen() {
        return gaps.size();
    }

    /** Three times the longest recent gap, and at least the usual lease. */
    public Duration patience() {
        long longest = gaps.isEmpty() ? 0 : Collections.max(gaps);
        return Duration.ofMillis(Math.max(Heartbeats.USUAL_LEASE.toMillis(), GAPS_OF_PATIENCE * longest));
    }
}
