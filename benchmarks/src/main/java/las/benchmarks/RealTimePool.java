package las.benchmarks;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Locale;
import java.util.SplittableRandom;

/** A simulated queue of generated requests, served oldest first by replicas that have one fault. Times are in ms. */
final class RealTimePool {
    /** The requests a second that a replica is said to do. */
    static final int CAPACITY = 10;

    static final int TRAFFIC_MILLIS = 150_000;

    private static final int DEADLINE_MILLIS = 20_000;
    private static final int PROMISE_MILLIS = 23_000;
    private static final int STALL_FROM = 70_000;

    enum Fault {
        AS_STATED(1, 0, 0),
        SLOWER(0.75, 0, 0),
        TWICE_AS_FAST(2, 0, 0),
        SLOW_TO_START(1, 6_000, 0),
        STALL(1, 0, 10_000);

        final double speed;
        final int startupMillis;
        final int stallMillis;

        Fault(double speed, int startupMillis, int stallMillis) {
            this.speed = speed;
            this.startupMillis = startupMillis;
            this.stallMillis = stallMillis;
        }
    }

    final String key;
    final Fault fault;

    private final boolean bursty;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Deque<Long> waitingSince = new ArrayDeque<>();
    private final Deque<Long> workingFrom = new ArrayDeque<>();
    private double nextArrival;
    private long lastMillis;
    private long arrived;
    private double progress;
    private double replicaMillis;
    private long longestWait;
    private int late;
    private int lateAfterStall;

    RealTimePool(String key, Fault fault, boolean bursty) {
        this.key = key;
        this.fault = fault;
        this.bursty = bursty;
    }

    /** Runs up to {@code millis} on the replicas that it had, and then has {@code replicas}. */
    void advance(long millis, int replicas) {
        while (nextArrival <= millis && nextArrival < TRAFFIC_MILLIS) {
            waitingSince.add((long) nextArrival);
            arrived++;
            double perSecond = !bursty ? 100 : nextArrival % 27_000 > 23_000 ? 420 : 20;
            nextArrival += 1000 * random.nextExponential() / perSecond;
        }
        long elapsed = millis - lastMillis;
        replicaMillis += (double) workingFrom.size() * elapsed;
        if (millis < STALL_FROM || millis >= STALL_FROM + fault.stallMillis) {
            progress += workingFrom.stream().filter(from -> from <= lastMillis).count()
                    * fault.speed
                    * CAPACITY
                    * elapsed
                    / 1000;
        }
        for (; progress >= 1 && !waitingSince.isEmpty(); progress--) {
            long wait = millis - waitingSince.remove();
            longestWait = Math.max(longestWait, wait);
            late += wait > PROMISE_MILLIS ? 1 : 0;
            lateAfterStall +=
                    wait > PROMISE_MILLIS && millis > STALL_FROM + fault.stallMillis + DEADLINE_MILLIS ? 1 : 0;
        }
        progress = waitingSince.isEmpty() ? 0 : progress;
        lastMillis = millis;
        workingFrom.addAll(
                Collections.nCopies(Math.max(0, replicas - workingFrom.size()), millis + fault.startupMillis));
        while (workingFrom.size() > replicas) {
            workingFrom.removeLast();
        }
    }

    /** A line for {@code las watch -}. */
    String line(boolean dated) {
        return "{\"key\": \"" + key + "\", \"arrived\": " + arrived + ", \"depth\": " + waitingSince.size()
                + (dated ? ", \"time\": \"" + Instant.now() + "\"}" : "}");
    }

    static String header() {
        return "| Workers, traffic, lines | Requests | Late | Counted as missed | Late from a deadline after the stall | Longest wait | Unserved | Replicas left | Paid over work |\n"
                + "|---".repeat(9) + "|";
    }

    String row(double missed) {
        return String.format(
                Locale.ROOT,
                "| %s | %d | %.2f%% | %.2f%% | %s | %.1f s | %d | %d | %.2f |",
                key,
                arrived,
                100.0 * late / arrived,
                100 * missed / arrived,
                fault.stallMillis > 0 ? lateAfterStall : "",
                longestWait / 1000.0,
                waitingSince.size(),
                workingFrom.size(),
                replicaMillis / 1000 * CAPACITY * fault.speed / arrived);
    }
}
