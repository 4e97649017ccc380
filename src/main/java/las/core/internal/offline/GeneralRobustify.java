package las.core.internal.offline;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import las.core.Job;
import las.core.Settings;

/**
 * The paper's General-Robustify: turns an online schedule of cost C for J^δ into one for J that costs at most
 * min(C / (1 − δ)^(α − 1), (2α/δ²)^α / 2 · OPT).
 *
 * <p>Each short slice of time has a base part, of share 1 − δ, and an auxiliary part. When the input runs a job faster
 * than the auxiliary speed, some of that work moves to the auxiliary parts of the next δD of time, so much that the two
 * speeds become equal. The paper lets the slice's length Δ tend to 0; here it is a small share of δD.
 */
public final class GeneralRobustify implements Instance.Runs {
    private static final int SLICES_PER_SLACK = 4;
    private static final double SHORTEST_SLICE = 1.0 / 256;

    private record Auxiliary(double until, double speed) {}

    private final double delta;
    private final double[] work;
    private final PriorityQueue<Auxiliary> running = new PriorityQueue<>(Comparator.comparingDouble(Auxiliary::until));
    private double auxiliarySpeed;

    private GeneralRobustify(double delta, int steps) {
        this.delta = delta;
        work = new double[steps];
    }

    /** The corollary's algorithm: at most 1 + ε times the optimum when the prediction is right. */
    public static double[] aroundPrediction(JobSet jobs, List<Job> predicted, Settings settings) {
        double delta = delta(settings);
        return apply(jobs, delta, FollowPrediction.schedule(jobs.shrunk(delta), predicted));
    }

    /** Solves (1 − δ)^(−2(α − 1)) = 1 + ε. Past a half, a larger δ would only cost consistency. */
    private static double delta(Settings settings) {
        return Math.min(0.5, -StrictMath.expm1(-StrictMath.log1p(settings.epsilon()) / (2 * (settings.alpha() - 1))));
    }

    /** {@code input} must be a feasible speed for {@code jobs.shrunk(delta)}. */
    private static double[] apply(JobSet jobs, double delta, SpeedProfile input) {
        GeneralRobustify output = new GeneralRobustify(delta, jobs.steps());
        jobs.shrunk(delta).serve(input, output);
        return output.work;
    }

    @Override
    public void run(Job job, double from, double to, double speed) {
        double slack = delta * job.deadlineSteps();
        int slices = (int) Math.ceil((to - from) / Math.max(SHORTEST_SLICE, slack / SLICES_PER_SLACK));
        double length = (to - from) / slices;
        for (int slice = 0; slice < slices; slice++) {
            double now = from + slice * length;
            expire(now);
            double excess = (speed - (1 - delta) * auxiliarySpeed) * length;
            double moved = 0;
            if (excess > 0) {
                double rise = excess / ((1 - delta) * length + delta * slack);
                moved = rise * delta * slack;
                SpeedProfile.addWork(work, now, now + slack, delta * rise);
                running.add(new Auxiliary(now + slack, rise));
                auxiliarySpeed += rise;
            }
            work[(int) from] += speed * length - moved;
        }
    }

    private void expire(double now) {
        while (!running.isEmpty() && running.element().until() <= now) {
            auxiliarySpeed -= running.remove().speed();
        }
        auxiliarySpeed = running.isEmpty() ? 0 : Math.max(0, auxiliarySpeed);
    }
}
