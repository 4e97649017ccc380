package las.core;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The expected work for a run of steps.
 *
 * @param issuedAt when it was made. Steps that start at or after this time use it, and it replaces older predictions
 *     where they overlap.
 * @param work the expected work, for 1 to {@link #MAX_STEPS} steps
 */
public record Prediction(Instant issuedAt, Series work) {
    /** Keeps a prediction within Kafka's default record size. Send a longer forecast in several. */
    public static final int MAX_STEPS = 100_000;

    public Prediction {
        if (work.length() < 1 || work.length() > MAX_STEPS) {
            throw new BadInputException("a prediction covers " + work.length() + " steps. Send 1 to " + MAX_STEPS
                    + " steps in each update.");
        }
    }

    /** A forecast of any length, as predictions that are each short enough. */
    public static List<Prediction> inPieces(Instant issuedAt, Series forecast) {
        List<Prediction> pieces = new ArrayList<>();
        for (long first = forecast.firstStep(); first < forecast.endStep(); first += MAX_STEPS) {
            double[] work = new double[(int) Math.min(MAX_STEPS, forecast.endStep() - first)];
            forecast.copy(first, work, 0, work.length);
            pieces.add(new Prediction(issuedAt, Series.wrap(first, work)));
        }
        return pieces;
    }
}
