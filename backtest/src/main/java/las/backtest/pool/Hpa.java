package las.backtest.pool;

import java.util.Arrays;
import las.core.internal.hardware.Pool;

/** Kubernetes' HorizontalPodAutoscaler with its defaults and no {@code behavior}. On its own it follows the use of CPU. */
final class Hpa implements Scaler.ByTick {
    private static final double TARGET_USE = 0.8;
    private static final double TOLERANCE = 0.1;
    private static final long WINDOW_MILLIS = 300_000;

    /** A count may double in one tick, or rise to this. */
    private static final int FIRST_RISE = 4;

    private final Pool pool;
    private final double[] window = new double[(int) (WINDOW_MILLIS / TICK_MILLIS)];
    private int next;

    Hpa(Pool pool) {
        this.pool = pool;
    }

    @Override
    public int replicas(Seen seen) {
        double ratio = seen.use() / TARGET_USE;
        return follow(seen.replicas(), seen.ready() == 0 ? 1 : ratio, ratio * seen.ready());
    }

    /**
     * The count after one tick: the largest recommendation of the last five minutes, and never 0.
     *
     * @param ratio the metric over its target
     * @param wanted the replicas that would bring it to the target
     */
    int follow(int replicas, double ratio, double wanted) {
        window[next] = Math.abs(ratio - 1) <= TOLERANCE ? replicas : wanted;
        next = (next + 1) % window.length;
        double largest = 1;
        for (double recommended : window) {
            largest = Math.max(largest, recommended);
        }
        return pool.atLeast(Math.min(largest, Math.max(2.0 * replicas, FIRST_RISE)));
    }

    void forget() {
        Arrays.fill(window, 0);
    }
}
