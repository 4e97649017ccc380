package las.core.internal.policy;

import java.util.List;
import las.core.Job;
import las.core.internal.forecast.Forecast;

/**
 * What a policy knows when it decides.
 *
 * @param index the step, counted from the Unix epoch
 * @param arrivals the jobs released in this step
 * @param arrived their total work: the paper's w_i
 * @param backlog all work not yet done, this step's included; for reading only
 * @param realQueue whether real workers serve the backlog, who may start late or do less than they are told
 */
public record Step(
        long index, List<Job> arrivals, double arrived, Backlog backlog, Forecast forecast, boolean realQueue) {}
