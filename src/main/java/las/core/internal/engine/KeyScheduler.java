package las.core.internal.engine;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Job;
import las.core.Prediction;
import las.core.Settings;
import las.core.StateSink;
import las.core.internal.adaptive.Adaptive;
import las.core.internal.feedback.Batch;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.feedback.Measurement;
import las.core.internal.forecast.Forecaster;
import las.core.internal.forecast.Predictions;
import las.core.internal.hardware.Pool;
import las.core.internal.policy.Backlog;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Policy;
import las.core.internal.policy.Reason;
import las.core.internal.policy.Runner;
import las.core.internal.policy.Step;
import las.core.internal.state.MemoryPages;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * Schedules one key, a step at a time, with no I/O and no clock. The library, backtests and the stream all drive this.
 *
 * <p>It starts in the paper's model, where commanded work is done. From its first queue report on, or from the start
 * if capacity takes time to start or is a pool, a {@link ClosedLoop} keeps the backlog instead.
 */
public final class KeyScheduler {
    private static final long NOT_STARTED = Long.MIN_VALUE;

    private final Settings settings;
    private final Predictions predictions = new Predictions();
    private final Forecaster forecaster;
    private final Policy policy;
    private final Runner runner;
    private final long fingerprint;
    private final LoopTiming timing;
    private final @Nullable Pool pool;
    private @Nullable ClosedLoop loop;
    private long nextStep = NOT_STARTED;
    private boolean neverSaved = true;
    private boolean leftoverPages;

    /**
     * Starts with no backlog.
     *
     * @param pool with one, each command is a whole number of its replicas. It must have been applied to the settings.
     * @param key seeds the random choices of a policy, so that they differ between keys and not between runs
     */
    public KeyScheduler(Settings settings, LoopTiming timing, @Nullable Pool pool, String key) {
        this.pool = pool;
        this.timing = timing;
        this.settings = settings;
        fingerprint = Policies.fingerprint(settings);
        forecaster = new Forecaster(settings, predictions);
        policy = Policies.of(settings, key.hashCode());
        runner = new Runner(policy, Parameters.maxWork(settings));
    }

    /** Adds a prediction. It may come any time before the first step that should use it. */
    public void predict(Prediction prediction) {
        predictions.add(prediction);
    }

    /**
     * Takes over what {@code learner} knows, before {@code step} is decided. The backlog, the updates and the record of
     * energy stay as they are. The learner must not be used afterwards.
     */
    public void adopt(Learner learner, long step) {
        long gap = Math.abs(step - learner.nextStep());
        forecaster.adopt(learner.forecaster(), gap == 0);
        if (policy instanceof Adaptive adaptive) {
            adaptive.adopt(learner.mixer(), gap);
        }
    }

    /** The predictions that a step to come may still use, in the order in which they were added. */
    public List<Prediction> predictions() {
        return predictions.all();
    }

    /** Decides {@code step}, in which {@code arrivals} were released, with no word of the real queue. */
    public Outcome step(long step, List<Job> arrivals) {
        return step(step, arrivals, null);
    }

    /** The same with a report, if one has come, for arrivals that came evenly over their step. */
    public Outcome step(long step, List<Job> arrivals, @Nullable Measurement report) {
        return step(
                step,
                arrivals,
                () -> arrivals.stream()
                        .map(job -> Batch.overItsStep(job, timing.stepMillis()))
                        .toList(),
                report);
    }

    /**
     * Decides {@code step}. Steps must follow one another.
     *
     * @param timed the same work as {@code arrivals}, by when it really came; asked for only on a real queue
     * @param report the newest queue report that was taken before the end of the step, if a new one has come
     */
    public Outcome step(long step, List<Job> arrivals, Supplier<List<Batch>> timed, @Nullable Measurement report) {
        check(step, arrivals);
        double predicted = forecaster.begin(step);
        boolean needsLoop = report != null || timing.startupMillis() > 0 || pool != null;
        if (loop == null && needsLoop) {
            loop = new ClosedLoop(settings, timing, pool, step, runner.handOver());
        } else if (loop != null && !needsLoop && loop.isBlank()) {
            loop = null;
            leftoverPages = true;
        }
        Runner.Result result;
        double backlog;
        ClosedLoop.Reading reading = null;
        Integer replicas = null;
        Reason reason = null;
        if (loop == null) {
            result = runner.run(step, arrivals, forecaster);
            backlog = runner.backlog();
        } else {
            double arrived = Runner.workOf(arrivals);
            ClosedLoop.Result real = loop.step(
                    step,
                    timed.get(),
                    report,
                    waiting -> runner.ask(new Step(step, arrivals, arrived, waiting, forecaster, true)));
            result = new Runner.Result(arrived, real.command(), real.command(), real.limited(), real.missed());
            backlog = real.backlog();
            reading = real.reading();
            replicas = real.replicas();
            reason = real.reason();
        }
        forecaster.end(step, result.arrived());
        nextStep = step + 1;
        reason = result.limited() ? Reason.LIMIT : reason == null ? runner.reason() : reason;
        return new Outcome(
                result, backlog, predicted, forecaster.issuedAt(step), reading, replicas, reason, oldestWait(step));
    }

    private @Nullable Long oldestWait(long step) {
        if (loop != null) {
            return loop.oldestWaitMillis();
        }
        long arrival = runner.firstArrival();
        if (arrival == Backlog.UNKNOWN) {
            return null;
        }
        return arrival > step ? 0 : timing.waitMillis(arrival, step);
    }

    /** The work that has arrived and is not yet scheduled or, on a real queue, not yet known to be done. */
    public double backlog() {
        return loop == null ? runner.backlog() : loop.unconfirmedWork();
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
        if (loop != null) {
            loop.save(pages);
        }
        neverSaved = false;
        leftoverPages = false;
    }

    /**
     * Continues from the pages that {@link #saveChanges} wrote. Under another policy or deadline the backlog is kept,
     * with the deadlines that it had. Another step length is refused.
     */
    public static KeyScheduler restore(
            Settings settings, LoopTiming timing, @Nullable Pool pool, String key, Map<Long, byte[]> pages) {
        return restore(settings, timing, pool, key, pages, PastSteps.NONE);
    }

    /** The same, and then takes again those of the steps {@code since} that the pages do not yet hold. */
    public static KeyScheduler restore(
            Settings settings,
            LoopTiming timing,
            @Nullable Pool pool,
            String key,
            Map<Long, byte[]> pages,
            PastSteps since) {
        StateReader in = new StateReader(pages)
                .page(PageKind.STEP.id(0))
                .orElseThrow(() -> new BadInputException("these pages are not a saved scheduler: page 0 is missing."));
        Duration savedStep = Duration.ofMillis(in.getLong());
        if (!savedStep.equals(settings.step())) {
            throw new BadInputException("the state of \"" + key + "\" was saved with a step of "
                    + Durations.format(savedStep) + ". Restore it with that step.");
        }
        KeyScheduler scheduler = new KeyScheduler(settings, timing, pool, key);
        scheduler.nextStep = in.getLong();
        boolean samePolicy = Policies.canContinue(settings, in.getLong(), in.format());
        boolean sameSeasons = scheduler.forecaster.restore(in);
        if (samePolicy) {
            scheduler.runner.restore(in, scheduler.nextStep);
        } else {
            scheduler.runner.restoreBacklog(in, scheduler.nextStep);
        }
        scheduler.predictions.restore(in);
        scheduler.redo(in, since, samePolicy);
        if (!samePolicy) {
            scheduler.runner.inherit(scheduler.nextStep);
        }
        scheduler.neverSaved = false;
        scheduler.leftoverPages = !samePolicy || !sameSeasons;
        return scheduler;
    }

    /** A real queue is followed under the terms that held at the time, and only then put under today's. */
    private void redo(StateReader in, PastSteps since, boolean samePolicy) {
        ClosedLoop.Terms terms = new ClosedLoop.Terms(timing, settings.deadlineSteps());
        List<PastSteps.Entry> missing = since.from(nextStep);
        ClosedLoop.Terms then = missing.isEmpty() || since.terms() == null ? terms : since.terms();
        ClosedLoop queue =
                ClosedLoop.restore(in, then, Parameters.maxWork(settings), pool).orElse(null);
        for (PastSteps.Entry past : missing) {
            long step = past.step();
            double arrived = Runner.workOf(past.arrivals());
            forecaster.begin(step);
            if (queue != null) {
                queue.redo(step, past.timed(), past.report(), past.command(), waiting -> {
                    if (samePolicy) {
                        runner.ask(new Step(step, past.arrivals(), arrived, waiting, forecaster, true));
                    }
                });
            } else if (samePolicy) {
                runner.redo(step, past.arrivals(), forecaster, past.command());
            } else {
                runner.redoBacklog(step, past.arrivals(), past.command());
            }
            forecaster.end(step, arrived);
            nextStep = step + 1;
        }
        loop = queue == null ? null : queue.under(terms);
    }

    /** What {@link #restore} would give under other settings. This scheduler must not be used afterwards. */
    public KeyScheduler under(Settings others, LoopTiming otherTiming, @Nullable Pool otherPool, String key) {
        MemoryPages saved = new MemoryPages();
        neverSaved = true;
        saveChanges(saved);
        KeyScheduler next = restore(others, otherTiming, otherPool, key, saved.pages());
        next.leftoverPages = true;
        return next;
    }

    /** Null unless it runs on a real queue. */
    public ClosedLoop.@Nullable Terms terms() {
        return loop == null ? null : loop.terms();
    }

    public boolean isOnRealQueue() {
        return loop != null;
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
