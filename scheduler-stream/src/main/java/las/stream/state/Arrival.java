package las.stream.state;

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
        boolean last) {
    public static final int USUAL_DEADLINE = 0;
}
