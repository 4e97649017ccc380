package las.backtest.pool;

import java.util.List;
import java.util.function.LongFunction;
import las.core.Job;

/**
 * The work that a pool is given.
 *
 * @param steps from the first arrival to the last deadline
 * @param arrivals the jobs of each step
 */
public record Workload(long firstStep, int steps, long stepMillis, LongFunction<List<Job>> arrivals) {}
