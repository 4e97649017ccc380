package las.stream.state;

import org.jspecify.annotations.Nullable;

/**
 * An arrival that has passed the checks.
 *
 * @param clockMillis how far it moves its key's clock: for live traffic, to when it was sent; in a replay, to its time
 * @param deadlineSteps its own deadline, or {@link #USUAL_DEADLINE}
 */
public record Arrival(
        long replay,
        long timeMillis,
        long clockMillis,
        double work,
        int deadlineSteps,
        long predictionsSent,
        boolean last,
        @Nullable Heartbeat heartbeat) {
    public static final int USUAL_DEADLINE = 0;

    /** A source promises to be heard from again within this time, or with 0 says that it ends. */
    public record Heartbeat(String source, long nextWithinMillis) {}
}
