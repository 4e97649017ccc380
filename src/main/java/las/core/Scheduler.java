package las.core;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import las.core.internal.engine.Policies;
import las.core.internal.forecast.Forecaster;
import las.core.internal.forecast.Predictions;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Runner;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Schedules one key, a step at a time. It has no I/O and no clock: a backtest and the stream drive this same object, so
 * equal input gives equal decisions, bit for bit. Not safe for several threads.
 */
public final class Scheduler {
    private static final long NOT_STARTED = Long.MIN_VALUE;

    private final Settings settings;
    private final Predictions predictions = new Predictions();
    private final Forecaster forecaster;
    private final Runner runner;
    private final long fingerprint;
    private long nextStep = NOT_STARTED;
    private boolean neverSaved = true;
    private boolean leftoverPages;

    /** {@code key} seeds the random choices of a policy, so that they differ between keys and not between runs. */
    public Scheduler(Settings settings, String key) {
        this.settings = settings;
        fingerprint = Policies.fingerprint(settings);
        forecaster = new Forecaster(settings, predictions);
        runner = new Runner(Policies.of(settings, key.hashCode()), Parameters.maxWork(settings));
    }

    /** Adds a prediction. It may come any time before the first step that should use it. */
    public void predict(Prediction prediction) {
        predictions.add(prediction);
    }

    /** The predictions that a step to come may still use, in the order in which they were added. */
    public List<Prediction> predictions() {
        return predictions.all();
    }

    /** Decides {@code step}, in which {@code work} arrived with the usual deadline. Steps must follow one another. */
    public Decision step(long step, double work) {
        return step(step, List.of(new Job(step, settings.deadlineSteps(), work)));
    }

    /** Decides {@code step}, in which {@code arrivals} were released. Steps must follow one another. */
    public Decision step(long step, List<Job> arrivals) {
        check(step, arrivals);
        double predicted = forecaster.begin(step);
        Runner.Result result = runner.run(step, arrivals, forecaster);
        forecaster.end(step, result.arrived());
        nextStep = step + 1;
        return new Decision(result, runner.backlog(), predicted, forecaster.issuedAt(step));
    }

    /** The work that has arrived and is not yet scheduled. */
    public double backlog() {
        return runner.backlog();
    }

    /** Writes what has changed since the last call, or since {@link #restore}. Always pass the same store. */
    public void saveChanges(StateSink sink) {
        if (leftoverPages) {
            sink.clear();
        }
        StateWriter pages = new StateWriter(sink, neverSaved || leftoverPages);
        pages.page(PageKind.STEP.id(0), true, out -> {
            out.putLong(settings.step().toMillis()).putLong(nextStep).putLong(fingerprint);
            forecaster.save(out);
            runner.save(out, nextStep);
        });
        predictions.save(pages);
        neverSaved = false;
        leftoverPages = false;
    }

    /**
     * Continues from the pages that {@link #saveChanges} wrote. Under another policy or deadline the backlog is kept,
     * with the deadlines that it had. Another step length is refused.
     */
    public static Scheduler restore(Settings settings, String key, Map<Long, byte[]> pages) {
        StateReader in = new StateReader(pages)
                .page(PageKind.STEP.id(0))
                .orElseThrow(() -> new BadInputException("these pages are not a saved scheduler: page 0 is missing."));
        Duration savedStep = Duration.ofMillis(in.getLong());
        if (!savedStep.equals(settings.step())) {
            throw new BadInputException("the state of \"" + key + "\" was saved with a step of "
                    + Durations.format(savedStep) + ". Restore it with that step.");
        }
        Scheduler scheduler = new Scheduler(settings, key);
        scheduler.nextStep = in.getLong();
        boolean samePolicy = in.getLong() == scheduler.fingerprint;
        boolean sameSeasons = scheduler.forecaster.restore(in);
        if (samePolicy) {
            scheduler.runner.restore(in, scheduler.nextStep);
        } else {
            scheduler.runner.inherit(in, scheduler.nextStep);
        }
        scheduler.predictions.restore(in);
        scheduler.neverSaved = false;
        scheduler.leftoverPages = !samePolicy || !sameSeasons;
        return scheduler;
    }

    private void check(long step, List<Job> arrivals) {
        if (nextStep != NOT_STARTED && step != nextStep) {
            throw new IllegalArgumentException("step " + nextStep + " is next, not " + step);
        }
        for (Job job : arrivals) {
            if (job.release() != step) {
                throw new IllegalArgumentException(job + " is not released in step " + step);
            }
            settings.checkOwnDeadline(job.deadlineSteps());
        }
    }
}
