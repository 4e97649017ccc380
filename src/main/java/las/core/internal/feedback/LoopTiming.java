package las.core.internal.feedback;

import java.time.Duration;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Settings;

/**
 * When commands take effect, in milliseconds. A command applies from the close of its step, for one step.
 *
 * @param graceMillis how long after its end a step closes
 * @param startupMillis how long capacity that a command adds takes to start working. Capacity that it removes stops at once.
 */
public record LoopTiming(long stepMillis, long graceMillis, long startupMillis) {
    private static final long LEAST_RECENT_MILLIS = 60_000;

    /** Each step estimates all that has happened since the latest report, so this bounds its time and its state. */
    private static final long MOST_RECENT_STEPS = 120;

    /** The paper's model: a step closes at its end, and capacity is there at once. */
    public static LoopTiming immediate(Settings settings) {
        return new LoopTiming(settings.step().toMillis(), 0, 0);
    }

    /** Returns {@code startup} if the deadline leaves time to work after it. */
    public static Duration checkStartup(Duration startup, Settings settings) {
        if (startup.compareTo(settings.deadline().minus(settings.step().dividedBy(4))) > 0) {
            throw new BadInputException("--startup " + Durations.format(startup) + " leaves too little of --deadline "
                    + Durations.format(settings.deadline())
                    + " to work in. Give a deadline that is at least a quarter of a step longer than the start-up.");
        }
        return startup;
    }

    long closeMillis(long step) {
        return (step + 1) * stepMillis + graceMillis;
    }

    /** The time from the start of {@code arrivalStep} to the close of {@code step}. */
    public long waitMillis(long arrivalStep, long step) {
        return closeMillis(step - arrivalStep);
    }

    long stepOf(double millis) {
        return (long) Math.floor(millis / stepMillis);
    }

    /** The longest that work with this deadline may wait: deadline + step + grace. */
    long promiseMillis(int deadlineSteps) {
        return closeMillis(deadlineSteps);
    }

    /** How long a queue report counts as recent: as long as work may wait, within the two bounds. */
    public long recentMillis(int deadlineSteps) {
        return Math.max(
                LEAST_RECENT_MILLIS,
                Math.min(promiseMillis(deadlineSteps), MOST_RECENT_STEPS * stepMillis + graceMillis));
    }

    double startupSteps() {
        return (double) startupMillis / stepMillis;
    }
}
