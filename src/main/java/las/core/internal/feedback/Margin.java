package las.core.internal.feedback;

import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * How many steps before its deadline work is planned to be done: a small base, plus the most time that workers have
 * lately lost in one run of shortfalls. It is at most half of the time that the start-up leaves of the deadline.
 */
final class Margin {
    /** The base covers the delivery of a command. It is this many steps, or a tenth of the usable time if that is less. */
    private static final double BASE_STEPS = 0.5;

    /** Workers that do all but this share of what was expected end a run of shortfalls. */
    private static final double TOLERATED = 0.1;

    private static final double HALF_LIFE_DEADLINES = 10;

    /** The most that it grows in a step. Work is brought forward bit by bit, rather than in one leap of speed. */
    private static final double GROWTH = 0.5;

    private final double base;
    private final double most;
    private final double keptEachStep;

    // In steps: the time lost in the present run, in the worst recent one, and the part of that which is in force.
    private double run;
    private double worst;
    private double inForce;

    Margin(int deadlineSteps, double startupSteps) {
        double usable = Math.max(0, deadlineSteps - startupSteps);
        base = Math.min(BASE_STEPS, usable / 10);
        most = usable / 2;
        keptEachStep = StrictMath.pow(0.5, 1 / (HALF_LIFE_DEADLINES * deadlineSteps));
    }

    /** Workers that had work all through {@code steps} did this {@code share} of what was expected. */
    void observe(double share, double steps) {
        run = share < 1 - TOLERATED ? run + (1 - share) * steps : 0;
        worst = Math.min(most, Math.max(worst, run));
    }

    /** The queue ran dry, so nothing is behind any more. */
    void caughtUp() {
        run = 0;
    }

    /** Moves on by a step. While workers are stalled it does not grow, since asking them for more would not help. */
    void advance(boolean stalled) {
        worst *= keptEachStep;
        inForce = Math.min(worst, inForce + (stalled ? 0 : GROWTH));
    }

    double steps() {
        return Math.min(most, base + inForce);
    }

    void save(StateWriter out) {
        out.putDouble(run).putDouble(worst).putDouble(inForce);
    }

    void restore(StateReader in) {
        run = in.getDouble();
        worst = in.getDouble();
        inForce = in.getDouble();
    }
}
