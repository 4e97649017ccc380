package las.core.internal.policy;

import las.core.Job;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Average Rate (AVR): each job runs at work / D for its D steps.
 *
 * <p>Needs no forecast. With uniform deadlines it uses at most 2^α times the optimal energy.
 */
public final class AverageRate implements Policy {
    private final Commitments planned = new Commitments();

    @Override
    public double work(Step step) {
        for (Job job : step.arrivals()) {
            planned.spread(job.work(), job.deadlineSteps());
        }
        return planned.take();
    }

    @Override
    public void save(StateWriter out) {
        planned.save(out);
    }

    @Override
    public void restore(StateReader in) {
        planned.restore(in);
    }
}
