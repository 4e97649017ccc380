package las.backtest.pool;

import java.util.OptionalDouble;
import las.core.internal.hardware.Pool;

/**
 * KEDA's Kafka scaler: an {@link Hpa} that asks for one replica for each {@code lagThreshold} of waiting work, and a poll
 * that moves between 0 replicas and 1.
 */
final class Keda implements Scaler.ByTick {
    private static final long POLL_MILLIS = 30_000;
    private static final long COOLDOWN_MILLIS = 300_000;

    // Thresholds are tried in hundredths of the work that a replica does in a deadline: from the most down by a stride,
    // and then one by one within the stride that was found.
    private static final int MOST_HUNDREDTHS = 200;
    private static final int STRIDE = 5;

    private final Pool pool;
    private final double lagThreshold;
    private final Hpa hpa;
    private long activeMillis;

    Keda(Pool pool, double lagThreshold) {
        this.pool = pool;
        this.lagThreshold = lagThreshold;
        hpa = new Hpa(pool);
    }

    /** Runs with the largest threshold under which no work is late, or else with the smallest that was tried. */
    static PoolRun tuned(Workload load, Pool pool, double deadlineSeconds) {
        double hundredth = pool.capacity() * deadlineSeconds / 100;
        int coarse = largestInTime(load, pool, hundredth, MOST_HUNDREDTHS, 0, STRIDE);
        int fine = largestInTime(load, pool, hundredth, Math.min(MOST_HUNDREDTHS, coarse + STRIDE - 1), coarse, 1);
        double threshold = Math.max(1, fine) * hundredth;
        return new PoolSimulation(load, pool, new Keda(pool, threshold)).run(OptionalDouble.of(threshold));
    }

    /** Counts down from {@code from}, and returns {@code to} if every threshold above that is late. */
    private static int largestInTime(Workload load, Pool pool, double unit, int from, int to, int stride) {
        int units = from;
        while (units > to && new PoolSimulation(load, pool, new Keda(pool, units * unit)).isEverLate()) {
            units -= stride;
        }
        return units;
    }

    @Override
    public int replicas(Seen seen) {
        if (seen.millis() % POLL_MILLIS == 0) {
            if (seen.depth() > 0) {
                activeMillis = seen.millis();
            } else if (pool.min() == 0 && seen.millis() - activeMillis >= COOLDOWN_MILLIS) {
                hpa.forget();
                return 0;
            }
        }
        if (seen.replicas() == 0) {
            return pool.atLeast(activeMillis == seen.millis() && seen.depth() > 0 ? 1 : 0);
        }
        double wanted = seen.depth() / lagThreshold;
        return hpa.follow(seen.replicas(), wanted / seen.replicas(), wanted);
    }
}
