package las.backtest.pool;

import java.util.List;
import las.core.Job;

/** Decides how many replicas a pool has. It acts either as steps close or on a clock of its own. */
interface Scaler {
    /** How often a scaler with its own clock acts. It is the period of Kubernetes' HPA. */
    long TICK_MILLIS = 15_000;

    /**
     * What can be seen of a pool.
     *
     * @param millis the time since the start of the first step
     * @param replicas all that are asked for, of which {@code ready} have started
     * @param depth the work that waits
     * @param use the share of their time since the last tick for which the ready replicas were busy
     */
    record Seen(long millis, int replicas, int ready, double depth, double use) {}

    /** A scaler that acts when a step closes. */
    interface ByStep extends Scaler {
        int replicas(long step, List<Job> arrivals, Seen pool);
    }

    /** A scaler that acts at every tick. */
    interface ByTick extends Scaler {
        int replicas(Seen pool);
    }
}
