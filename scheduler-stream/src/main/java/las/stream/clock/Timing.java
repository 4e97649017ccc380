package las.stream.clock;

import java.time.Duration;
import las.core.BadInputException;
import las.core.Durations;
import las.core.internal.feedback.LoopTiming;

/**
 * When steps close and keys retire.
 *
 * @param grace how long after its end a step stays open for arrivals that are on their way
 * @param idleTimeout how long a key with no arrivals and no backlog keeps its commands and its state
 * @param startup how long new capacity takes to start working
 */
public record Timing(Duration step, Duration grace, Duration idleTimeout, Duration startup) {
    /** Over a week, so that a key that is busy once a week keeps what it has learnt. */
    public static final Duration DEFAULT_IDLE_TIMEOUT = Duration.ofDays(8);

    private static final Duration USUAL_GRACE = Duration.ofSeconds(5);

    public Timing {
        if (grace.isNegative() || grace.compareTo(Duration.ofDays(1)) > 0) {
            throw new BadInputException("--grace is " + Durations.format(grace) + ". Give 0 to 1d.");
        }
        if (idleTimeout.compareTo(step) < 0) {
            throw new BadInputException("--idle-timeout is " + Durations.format(idleTimeout)
                    + ". Give at least one step, " + Durations.format(step) + ".");
        }
    }

    /** With capacity that is there at once. */
    public Timing(Duration step, Duration grace, Duration idleTimeout) {
        this(step, grace, idleTimeout, Duration.ZERO);
    }

    public static Timing defaults(Duration step) {
        Duration half = step.dividedBy(2);
        return new Timing(step, half.compareTo(USUAL_GRACE) < 0 ? half : USUAL_GRACE, DEFAULT_IDLE_TIMEOUT);
    }

    /** No workers follow a replay, so nothing takes time to start in one. */
    public LoopTiming loop(boolean live) {
        return new LoopTiming(step.toMillis(), grace.toMillis(), live ? startup.toMillis() : 0);
    }

    public long stepOf(long millis) {
        return Math.floorDiv(millis, step.toMillis());
    }

    /** The first step that is still open at this time. */
    public long openAt(long millis) {
        return stepOf(millis - grace.toMillis());
    }

    /** When {@code index} closes, and its command starts to apply. */
    public long closeMillis(long index) {
        return (index + 1) * step.toMillis() + grace.toMillis();
    }

    public long idleSteps() {
        return idleTimeout.toMillis() / step.toMillis();
    }
}
