package las.backtest.pool;

import java.util.OptionalDouble;

/**
 * What a pool cost, for one key or for all.
 *
 * @param changes how often the count was changed
 * @param lagThreshold the setting that tuning found, for KEDA on one key
 */
public record PoolUse(double replicaHours, long peakReplicas, long changes, OptionalDouble lagThreshold) {
    /** Peaks do not add up, so the sum has the higher one until {@link #withPeak} gives it the joint one. */
    public PoolUse plus(PoolUse other) {
        return new PoolUse(
                replicaHours + other.replicaHours,
                Math.max(peakReplicas, other.peakReplicas),
                changes + other.changes,
                OptionalDouble.empty());
    }

    /** The joint peak is known only as steps close, and one key may peak higher in between. */
    public PoolUse withPeak(long joint) {
        return new PoolUse(replicaHours, Math.max(peakReplicas, joint), changes, lagThreshold);
    }
}
