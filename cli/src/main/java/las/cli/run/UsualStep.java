package las.cli.run;

import java.time.Duration;
import java.util.Optional;
import java.util.stream.LongStream;

/** Picks a step for a user who has given only a deadline. */
public final class UsualStep {
    /** As the default deadline has of the default step. */
    private static final int STEPS = 20;

    // A deadline of this many steps is no reason to change the step.
    private static final int FEWEST_KEPT = 5;
    private static final int MOST_KEPT = 200;

    private static final long[] ROUND_SECONDS = {
        1, 2, 3, 5, 10, 15, 20, 30, 60, 120, 180, 300, 600, 900, 1200, 1800, 3600
    };

    private UsualStep() {}

    /**
     * The cluster's {@code earlier} step where it suits the deadline, since a change of step drops what was learnt. Otherwise
     * the longest round step that goes into the deadline at least 20 times, or a second.
     */
    public static Duration of(Duration deadline, Optional<Duration> earlier) {
        return earlier.filter(step -> fits(deadline, step, FEWEST_KEPT) && deadline.dividedBy(step) <= MOST_KEPT)
                .orElseGet(() -> Duration.ofSeconds(LongStream.of(ROUND_SECONDS)
                        .filter(seconds -> fits(deadline, Duration.ofSeconds(seconds), STEPS))
                        .max()
                        .orElse(1)));
    }

    private static boolean fits(Duration deadline, Duration step, int fewest) {
        return deadline.toMillis() % step.toMillis() == 0 && deadline.dividedBy(step) >= fewest;
    }
}
