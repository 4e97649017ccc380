package las.core.internal.adaptive;

import las.core.internal.policy.Backlog;
import las.core.internal.policy.Step;

/**
 * The bounds on the work done in the next t steps: at least what is due by then, at most what has arrived by then. Both
 * count the real backlog and the work expected over a horizon.
 */
final class WorkBounds {
    private final double backlog;
    private final double[] expectedBy;
    private final int deadline;

    /** The backlog's work that is due within t steps. It ends where all of the backlog is due. */
    private final double[] dueWithin;

    private final double firstSpeed;
    private boolean bends = true;

    /** {@code expectedBy[h]} is the work expected in the h steps after this one. */
    WorkBounds(Step step, double[] expectedBy, int deadline) {
        this.expectedBy = expectedBy;
        this.deadline = deadline;
        Backlog pending = step.backlog();
        backlog = pending.total();
        long lastDue = pending.size() == 0 ? 0 : pending.dueStep(pending.size() - 1) - step.index();
        dueWithin = new double[(int) Math.min(expectedBy.length, Math.max(0, lastDue) + 2)];
        double due = pending.overdue();
        int entry = 0;
        for (int t = 1; t < dueWithin.length; t++) {
            while (entry < pending.size() && pending.dueStep(entry) < step.index() + t) {
                due += pending.work(entry++);
            }
            dueWithin[t] = due;
        }
        firstSpeed = scan();
    }

    /** The first speed of the optimal schedule. */
    double firstSpeed() {
        return firstSpeed;
    }

    /** Whether the optimal schedule changes speed within the horizon. */
    boolean bends() {
        return bends;
    }

    /** The taut string runs straight for as long as one slope fits both bounds, so the scan stops at its first bend. */
    private double scan() {
        double slowest = 0;
        double fastest = backlog;
        int horizon = expectedBy.length - 1;
        for (int t = 1; t <= horizon; t++) {
            double least = least(t, 1);
            double most = backlog + expectedBy[t - 1];
            if (least > fastest * t) {
                return fastest;
            }
            if (most < slowest * t) {
                return slowest;
            }
            if (least > slowest * t) {
                slowest = least / t;
            }
            if (most < fastest * t) {
                fastest = most / t;
            }
        }
        bends = false;
        return slowest;
    }

    /** The least work now that lets every later step meet its deadlines with at most {@code maxWork}, were the expected work {@code scale} times as large. */
    double speedToStayUnder(double maxWork, double scale) {
        double needed = 0;
        for (int t = 1; t < expectedBy.length; t++) {
            needed = Math.max(needed, least(t, scale) - maxWork * (t - 1));
        }
        return needed;
    }

    private double least(int t, double scale) {
        return dueWithin[Math.min(t, dueWithin.length - 1)] + (t > deadline ? scale * expectedBy[t - deadline] : 0);
    }
}
