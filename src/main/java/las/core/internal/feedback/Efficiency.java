package las.core.internal.feedback;

import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Learns how much of a command really gets done, from the work that left the queue between two reports.
 *
 * <p>Each observation gives a range, and the estimate moves only when it lies outside. Workers that may have run out of
 * work could have done more, so their range has no top. After a <em>stall</em>, a time with no progress while work
 * waited, the range reaches down to the mean over the stall too: either the workers stood still, or their progress was
 * reported in one lump, as committed offsets are. The range also allows for a change of capacity that took
 * effect, or was reported, a little late.
 *
 * <p>The estimate rises only on two observations in a row, since one burst that is dated on the wrong side of a report
 * looks like work that was done in no time.
 *
 * <p>An efficiency above 1 may be no more than an actuator's rounding up. It is believed only up to the speed at which
 * it was seen.
 */
final class Efficiency {
    static final double LOWEST = 0.25;
    static final double HIGHEST = 4;

    /** Progress below this share of what was expected is a stall. */
    private static final double STALL_SHARE = 0.05;

    /** The share of the earlier evidence that is kept with each observation. */
    private static final double KEPT = 0.85;

    // The estimate weighs as much as this many steps at the observed speed, at least and at most. So a glimpse moves it
    // little, and one huge burst does not settle it for good.
    private static final double LEAST_STEPS = 0.5;
    private static final double MOST_STEPS = 8;

    private double value = 1;

    /** The command, in work per step, at which {@link #value} was seen. */
    private double seenAt;

    /** The commanded work behind the estimate. */
    private double evidence;

    /** The bottom of the previous observation's range. */
    private double leastBefore;

    // The work that was commanded, and that was expected, during the stall that is going on.
    private double stallCommanded;
    private double stallExpected;

    double value() {
        return value;
    }

    /** The work per step that workers really do under {@code command}. */
    double workFrom(double command) {
        return value <= 1 || command <= seenAt ? value * command : value * seenAt + (command - seenAt);
    }

    /** The inverse of {@link #workFrom}. */
    double commandFor(double work) {
        return value <= 1 || work <= value * seenAt ? work / value : seenAt + (work - value * seenAt);
    }

    /** The work that the present stall has left undone; 0 when there is none. */
    double stalledWork() {
        return stallExpected;
    }

    /**
     * Learns from the time between two reports.
     *
     * @param commanded the work that the capacity at work should have done, above 0
     * @param lagging the same, had each change of capacity come a little late
     * @param expected what the commanded work comes to at the present estimate
     * @param level the highest capacity in that time, in work per step
     * @param busy whether work is known to have waited all the time
     */
    void observe(double commanded, double lagging, double expected, double level, double done, boolean busy) {
        if (busy && done <= STALL_SHARE * expected) {
            stallCommanded += commanded;
            stallExpected += expected;
            return;
        }
        double believed = expected / commanded;
        double least = done / (Math.max(commanded, lagging) + stallCommanded);
        double most = busy ? done / Math.min(commanded, lagging) : Double.POSITIVE_INFINITY;
        forgetStall();
        double agreed = least > believed ? Math.max(believed, Math.min(least, leastBefore)) : least;
        leastBefore = least;
        if (busy || agreed > believed) {
            double seen = Math.max(agreed, Math.min(believed, most));
            evidence = Math.max(LEAST_STEPS * level, Math.min(MOST_STEPS * level, KEPT * evidence)) + commanded;
            double share = commanded / evidence;
            value += (Math.max(LOWEST, Math.min(HIGHEST, seen)) - value) * share;
            seenAt += (level - seenAt) * share;
        }
    }

    void forgetStall() {
        stallCommanded = 0;
        stallExpected = 0;
    }

    void save(StateWriter out) {
        out.putDouble(value)
                .putDouble(seenAt)
                .putDouble(evidence)
                .putDouble(leastBefore)
                .putDouble(stallCommanded)
                .putDouble(stallExpected);
    }

    void restore(StateReader in) {
        value = in.getDouble();
        seenAt = in.getDouble();
        evidence = in.getDouble();
        leastBefore = in.getDouble();
        stallCommanded = in.getDouble();
        stallExpected = in.getDouble();
    }
}
