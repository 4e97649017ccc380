package las.backtest.pool;

import las.backtest.queue.Waits;
import las.core.Series;

/**
 * What a scaler did with one key's work.
 *
 * @param schedule the work done by the end of each step's command, of what had arrived by the end of that step
 * @param lateWork the work that waited past its deadline
 * @param unfinishedWork the part of it that is still undone after the last deadline
 * @param replicas the count asked for as each step closes
 */
public record PoolRun(
        Series schedule, double lateWork, double unfinishedWork, Series replicas, PoolUse use, Waits waits) {}
