package las.core.internal.policy;

import java.util.function.Consumer;
import las.core.internal.offline.TautString;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * LAS on one instance (the paper's Algorithm 1).
 *
 * <p>The optimum for the predicted work, with the deadline shortened to (1 − δ)D, gives job i an interval [a_i, b_i].
 * Real work up to the prediction runs evenly in that interval, and any excess evenly over (1 − δ)D. Robustify then
 * averages the speed over δD. With δ = 0 this is LAS-Trust. Work in a step that has no prediction runs as AVR.
 */
public final class LasPlan {
    private final long firstStep;
    private final double[] predicted;
    private final int deadline;
    private final double shortened;
    private final double smoothing;

    /** a_i and b_i, in steps since the job's release. */
    private final double[] from;

    private final double[] to;
    private boolean saved;

    /** {@code predicted} is NaN where it is unknown. */
    public LasPlan(long firstStep, double[] predicted, int deadline, double delta) {
        this.firstStep = firstStep;
        this.predicted = predicted;
        this.deadline = deadline;
        smoothing = delta * deadline;
        shortened = deadline - smoothing;
        from = new double[predicted.length];
        to = new double[predicted.length];
        placeJobs();
    }

    static LasPlan none(int deadline) {
        return new LasPlan(0, new double[0], deadline, 0);
    }

    boolean covers(long step) {
        return step >= firstStep && step - firstStep < predicted.length;
    }

    /** A step follows the forecast if work was predicted for any of the steps whose work may still run in it. */
    Reason reason(long step) {
        for (long earlier = step; earlier > step - deadline; earlier--) {
            if (covers(earlier) && predicted[(int) (earlier - firstStep)] > 0) {
                return Reason.FORECAST;
            }
        }
        return Reason.POLICY;
    }

    /** Hands out the runs for the {@code work} that arrives in {@code step}, timed from the start of that step. */
    public void schedule(long step, double work, Consumer<Trapezoid> runs) {
        if (work == 0) {
            return;
        }
        int job = (int) (step - firstStep);
        if (!covers(step) || Double.isNaN(predicted[job])) {
            runs.accept(new Trapezoid(work, 0, deadline, 0));
            return;
        }
        if (predicted[job] > 0) {
            runs.accept(new Trapezoid(Math.min(work, predicted[job]), from[job], to[job] - from[job], smoothing));
        }
        if (work > predicted[job]) {
            runs.accept(new Trapezoid(work - predicted[job], 0, shortened, smoothing));
        }
    }

    /** The optimum serves jobs in order, so a job's interval is where the string crosses its band of cumulative work. */
    private void placeJobs() {
        double[] work = new double[predicted.length];
        for (int job = 0; job < work.length; job++) {
            work[job] = predicted[job] > 0 ? predicted[job] : 0;
        }
        TautString string = new TautString(work, shortened);
        int point = 1;
        double done = 0;
        for (int job = 0; job < work.length; job++) {
            if (work[job] > 0) {
                while (point < string.points() - 1 && string.done(point) <= done) {
                    point++;
                }
                from[job] = clamp(timeAt(string, point, done) - job, 0);
                done += work[job];
                while (point < string.points() - 1 && string.done(point) < done) {
                    point++;
                }
                to[job] = clamp(timeAt(string, point, done) - job, from[job]);
            }
        }
    }

    private static double timeAt(TautString string, int point, double done) {
        double rise = string.done(point) - string.done(point - 1);
        double share = rise > 0 ? (done - string.done(point - 1)) / rise : 0;
        return string.time(point - 1) + share * (string.time(point) - string.time(point - 1));
    }

    private double clamp(double time, double earliest) {
        return Math.min(shortened, Math.max(earliest, time));
    }

    /** Only the prediction is stored, once, as the intervals follow from it. */
    void save(StateWriter out) {
        out.page(PageKind.PLAN.id(0), !saved, page -> page.putLong(firstStep).putDoubles(predicted));
        saved = true;
    }

    static LasPlan restore(StateReader in, int deadline, double delta) {
        StateReader page = in.page(PageKind.PLAN.id(0)).orElseThrow();
        LasPlan plan = new LasPlan(page.getLong(), page.getDoubles(), deadline, delta);
        plan.saved = true;
        return plan;
    }
}
