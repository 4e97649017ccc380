package las.backtest.fleet;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import las.backtest.queue.Waits;
import las.backtest.queue.WorkQueue;
import las.core.Job;
import las.core.Series;
import las.core.internal.hardware.PowerCurve;

/**
 * A schedule, run on until no work is left. Whatever is unfinished after the last deadline is overdue, and every policy
 * does overdue work at the speed limit.
 *
 * @param maxWork the speed limit in work per step
 */
public record FullSchedule(Series schedule, double unfinishedWork, double maxWork) {
    /** A last step with less than this share of the limit holds only rounding error. */
    private static final double ROUNDING = 1e-9;

    /** The paper's energy: the sum of (work per step)^α. */
    public double energy(double alpha) {
        return schedule.energy(alpha) + overtimeEnergy(alpha);
    }

    /** The part of {@link #energy} that falls after the last deadline. */
    public double overtimeEnergy(double alpha) {
        return overtime(work -> Math.pow(work, alpha));
    }

    /** {@code watts} gives the power at a speed in work per second. Idle steps count too. */
    public double kwh(DoubleUnaryOperator watts, double stepSeconds) {
        DoubleUnaryOperator ofStep = work -> watts.applyAsDouble(work / stepSeconds);
        double sum = overtime(ofStep);
        for (long step = schedule.firstStep(); step < schedule.endStep(); step++) {
            sum += ofStep.applyAsDouble(schedule.at(step));
        }
        return sum * stepSeconds / PowerCurve.JOULES_PER_KWH;
    }

    /** A step's command goes out when the step closes, and its work is done evenly over the next one. */
    public Waits waits(LongFunction<List<Job>> arrivals, double stepSeconds) {
        WorkQueue queue = new WorkQueue(WorkQueue.EARLIEST_DEADLINE, schedule.firstStep(), stepSeconds);
        double now = stepSeconds;
        for (long step = schedule.firstStep(); step < schedule.endStep(); step++, now += stepSeconds) {
            arrivals.apply(step).forEach(queue::add);
            queue.serve(now, now + stepSeconds, schedule.at(step));
        }
        queue.serve(now, now + stepSeconds * unfinishedWork / maxWork, unfinishedWork);
        return queue.waits();
    }

    /** Adds up a cost over the steps after the last deadline. There can be too many to take one by one. */
    private double overtime(DoubleUnaryOperator costOfStep) {
        double rest = unfinishedWork % maxWork;
        double fullSteps = Math.rint((unfinishedWork - rest) / maxWork);
        return (fullSteps > 0 ? fullSteps * costOfStep.applyAsDouble(maxWork) : 0)
                + (rest > ROUNDING * maxWork ? costOfStep.applyAsDouble(rest) : 0);
    }
}
