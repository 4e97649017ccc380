package las.core;

import java.util.List;
import java.util.Map;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.Outcome;
import las.core.internal.feedback.LoopTiming;

/**
 * Schedules one key, a step at a time. It has no I/O and no clock: a backtest and the stream run this same code, so
 * equal input gives equal decisions, bit for bit. Not safe for several threads.
 */
public final class Scheduler {
    private final int deadlineSteps;
    private final KeyScheduler engine;

    /** {@code key} seeds the random choices of a policy, so that they differ between keys and not between runs. */
    public Scheduler(Settings settings, String key) {
        this(settings, new KeyScheduler(settings, LoopTiming.immediate(settings), null, key));
    }

    private Scheduler(Settings settings, KeyScheduler engine) {
        deadlineSteps = settings.deadlineSteps();
        this.engine = engine;
    }

    /** Adds a prediction. It may come any time before the first step that should use it. */
    public void predict(Prediction prediction) {
        engine.predict(prediction);
    }

    /** The predictions that a step to come may still use, in the order in which they were added. */
    public List<Prediction> predictions() {
        return engine.predictions();
    }

    /** Decides {@code step}, in which {@code work} arrived with the usual deadline. Steps must follow one another. */
    public Decision step(long step, double work) {
        return step(step, List.of(new Job(step, deadlineSteps, work)));
    }

    /** Decides {@code step}, in which {@code arrivals} were released. Steps must follow one another. */
    public Decision step(long step, List<Job> arrivals) {
        Outcome outcome = engine.step(step, arrivals);
        return new Decision(outcome.result(), outcome.backlog(), outcome.predicted(), outcome.predictionIssuedAt());
    }

    /** The work that has arrived and is not yet scheduled. */
    public double backlog() {
        return engine.backlog();
    }

    /** Writes what has changed since the last call, or since {@link #restore}. Always pass the same store. */
    public void saveChanges(StateSink sink) {
        engine.saveChanges(sink);
    }

    /**
     * Continues from the pages that {@link #saveChanges} wrote. Under another policy or deadline the backlog is kept,
     * with the deadlines that it had. Another step length is refused.
     */
    public static Scheduler restore(Settings settings, String key, Map<Long, byte[]> pages) {
        return new Scheduler(
                settings, KeyScheduler.restore(settings, LoopTiming.immediate(settings), null, key, pages));
    }
}
