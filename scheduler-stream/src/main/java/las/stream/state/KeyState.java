package las.stream.state;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.core.BadInputException;
import las.core.Prediction;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.Outcome;
import las.core.internal.engine.PastSteps;
import las.core.internal.feedback.Batch;
import las.core.internal.feedback.Measurement;
import las.core.internal.hardware.Pool;
import las.schemas.SchemaAwaited;
import las.stream.clock.KeyClock;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.SchedulerSettings;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler and the clock of one key's live traffic, or of one replay of it. It lives on the heap, and {@link #save}
 * writes its changes to the store.
 */
final class KeyState {
    final StateId id;

    private final Timing timing;
    private final KeyStates.Shared shared;
    private final ClockPage page;
    private final KeyPages pages;
    private final KeyClock clock;
    private final PendingWork pending;
    private KeyScheduler scheduler;

    /** Those that the scheduler runs under. Keys with none of their own share one object. */
    private SchedulerSettings settings;

    /** The scheduler's backlog, which is slow to add up for every key as a step closes. */
    private double backlog;

    /** A bit for each rank of {@link DueStates} in whose queue it stands. */
    private int queues;

    private boolean unsaved;
    private boolean erased;
    private boolean wasReported;
    private Metrics.@Nullable Readings readings;

    KeyState(StateId id, KeyStates.Shared shared, SchedulerSettings settings, PageStore store, long nowMillis) {
        this(
                id,
                shared,
                settings,
                store,
                new ClockPage(new KeyClock(shared.timing().step().toMillis(), nowMillis)),
                newScheduler(id, settings));
    }

    private KeyState(
            StateId id,
            KeyStates.Shared shared,
            SchedulerSettings settings,
            PageStore store,
            ClockPage page,
            KeyScheduler scheduler) {
        this.id = id;
        this.settings = settings;
        timing = shared.timing();
        this.shared = shared;
        this.page = page;
        pages = new KeyPages(store);
        clock = page.clock();
        pending = page.work();
        this.scheduler = scheduler;
        backlog = scheduler.backlog();
    }

    private static KeyScheduler newScheduler(StateId id, SchedulerSettings settings) {
        return new KeyScheduler(settings.settings(), settings.timing().loop(id.isLive()), pool(id, settings), id.key());
    }

    /** No replicas follow a replay. */
    private static @Nullable Pool pool(StateId id, SchedulerSettings settings) {
        return id.isLive() && settings.hardware().orElse(null) instanceof Pool pool ? pool : null;
    }

    /** Empty when the state was stored under another step and holds no work; its pages are then to be removed. */
    static Optional<KeyState> restore(
            StateId id, KeyStates.Shared shared, OwnSettings own, PageStore store, Map<Long, byte[]> pages) {
        KeyPages.Stored stored = KeyPages.read(pages);
        ClockPage page = stored.page();
        if (!StoredFit.check(id, page, shared.timing(), own)) {
            return Optional.empty();
        }
        SchedulerSettings settings = own.at(id, lastStep(page.clock()));
        KeyScheduler scheduler = stored.checkpoint().isEmpty()
                ? newScheduler(id, settings)
                : KeyScheduler.restore(
                        settings.settings(),
                        settings.timing().loop(id.isLive()),
                        pool(id, settings),
                        id.key(),
                        stored.checkpoint(),
                        stored.since());
        return Optional.of(new KeyState(id, shared, settings, store, page, scheduler));
    }

    /** The step that was scheduled last, whose settings the stored scheduler has. */
    private static long lastStep(KeyClock clock) {
        return clock.nextStep() == KeyClock.NONE ? KeyClock.NONE : clock.nextStep() - 1;
    }

    /** Adds the work to its step or, if that has closed, to the open one. Returns whether it was late. */
    boolean arrive(Arrival arrival, OwnSettings ofKeys, long nowMillis) throws Rejected {
        long open = Math.max(clock.openStep(), timing.openAt(arrival.clockMillis()));
        long own = timing.stepOf(arrival.timeMillis());
        long step = Math.max(own, open);
        if (arrival.deadlineSteps() != Arrival.USUAL_DEADLINE) {
            checkDeadline(arrival, ofKeys.at(id, step));
        }
        pending.add(step, arrival, own < open);
        if (arrival.heartbeat() != null) {
            page.sources().beat(open, arrival.heartbeat(), arrival.clockMillis());
        }
        int deadline = arrival.deadlineSteps() == Arrival.USUAL_DEADLINE
                ? settings.settings().deadlineSteps()
                : arrival.deadlineSteps();
        clock.closeBefore(open);
        clock.workArrived(step + deadline, arrival.last());
        clock.predictionsAnnounced(arrival.predictionsSent());
        clock.touched(nowMillis);
        return own < open;
    }

    private static void checkDeadline(Arrival arrival, SchedulerSettings ofItsStep) throws Rejected {
        try {
            ofItsStep.settings().checkOwnDeadline(arrival.deadlineSteps());
        } catch (BadInputException e) {
            throw new Rejected(Rejected.Reason.BAD_DEADLINE, String.valueOf(e.getMessage()));
        }
    }

    /** The first step that is not scheduled, and from which {@code others} suit all the work that was accepted. */
    long firstStepFor(SchedulerSettings others) {
        return Math.max(clock.nextStep(), pending.honouredFrom(others.settings()));
    }

    /** The first step whose settings this state may still need. It must be running. */
    long needsSettingsFrom() {
        return nextStep() - 1;
    }

    /** Puts a replay under {@code others} at once, and moves its end to the deadline that its waiting work now has. */
    void replayUnder(SchedulerSettings others) {
        clock.workArrived(pending.fitTo(others.settings()), false);
        runUnder(others);
    }

    private void runUnder(SchedulerSettings others) {
        // A record that repeats a key's settings must leave its scheduler as it is.
        if (others != settings && !others.own().equals(settings.own())) {
            scheduler =
                    scheduler.under(others.settings(), others.timing().loop(id.isLive()), pool(id, others), id.key());
            pages.schedulerChanged();
        }
        settings = others;
    }

    /**
     * Adds a report to its step or, if it was sent too late for that, to {@code openStep}. It closes no step, and does not
     * look at those that arrivals have closed, so it makes no difference which of the two topics is read first.
     */
    void report(Measurement report, long openStep) {
        page.reports().add(Math.max(timing.stepOf(report.timeMillis()), Math.max(openStep, clock.nextStep())), report);
    }

    void predict(Prediction prediction) throws Rejected {
        try {
            scheduler.predict(prediction);
            pages.schedulerChanged();
        } catch (BadInputException e) {
            throw new Rejected(Rejected.Reason.BAD_PREDICTION, String.valueOf(e.getMessage()));
        }
    }

    private void takeLesson(Lessons lessons, long step) {
        lessons.take(id.key(), settings.settings()).ifPresent(learner -> {
            scheduler.adopt(learner, step);
            pages.schedulerChanged();
        });
    }

    void countPrediction() {
        clock.predictionRead();
    }

    /** Starts a new state with the predictions that {@code other} holds. */
    void sharePredictionsOf(KeyState other) {
        try {
            other.scheduler.predictions().forEach(scheduler::predict);
        } catch (BadInputException e) {
            // Two states together may hold more than one can. The steps past the limit are then unknown.
        }
        pages.schedulerChanged();
    }

    void touch(long nowMillis) {
        clock.touched(nowMillis);
    }

    void closeBefore(long step) {
        clock.closeBefore(step);
    }

    /** About how much work the next step has to schedule. */
    double waitingWork() {
        return backlog + pending.firstWork() + page.reports().firstDepth();
    }

    /** Returns false if it stands in that queue already. */
    boolean joinQueue(int rank) {
        boolean joins = (queues & 1 << rank) == 0;
        queues |= 1 << rank;
        return joins;
    }

    void leaveQueue(int rank) {
        queues &= ~(1 << rank);
    }

    long lastInputMillis() {
        return clock.touchedMillis();
    }

    /** Whether a closed step waits for its command. */
    boolean isDue() {
        return isRunning() && clock.maySchedule(nextStep());
    }

    boolean isDueBefore(long step) {
        return isDue() && nextStep() < step;
    }

    /** Schedules the next step, which must be due. */
    SpeedCommand scheduleNext(OwnSettings ofKeys, Lessons lessons, @Nullable String awaitedSchema) {
        long step = nextStep();
        runUnder(ofKeys.at(id, step));
        if (id.isLive()) {
            takeLesson(lessons, step);
        }
        PendingWork.Taken arrived = pending.take(step, settings.settings().deadlineSteps());
        Measurement report = page.reports().take(step);
        Outcome outcome = scheduler.step(step, arrived.jobs(), () -> arrived.batches(clock.stepMillis()), report);
        boolean onRealQueue = scheduler.isOnRealQueue();
        List<Batch> timed = onRealQueue ? arrived.batches(clock.stepMillis()) : List.of();
        pages.stepTaken(
                new PastSteps.Entry(
                        step, arrived.jobs(), timed, report, outcome.result().work()),
                onRealQueue);
        backlog = scheduler.backlog();
        clock.scheduled(step, !arrived.jobs().isEmpty() || report != null, backlog > 0);
        if (wasReported && outcome.reading() == null) {
            KeyWarnings.reportsStopped(shared.warnings(), id.key());
        }
        wasReported = outcome.reading() != null;
        String silent = page.sources().silentAt(step, timing.closeMillis(step));
        Long sourceAge = page.sources().ageAt(timing.closeMillis(step));
        if (awaitedSchema != null && id.isLive()) {
            silent = SchemaAwaited.asSource(awaitedSchema);
        } else if (silent != null && !page.sources().isBack(silent)) {
            KeyWarnings.sourceSilent(shared.warnings(), id.key(), silent);
        }
        // The last command before a key retires is always a 0, or a pool's minimum.
        if (id.isLive()
                && (outcome.result().work() == 0 || outcome.replicas() != null)
                && !clock.hasBacklog()
                && clock.quietSteps(step) >= timing.idleSteps()) {
            forgetBefore(step + 1);
        }
        return Commands.of(id, settings, step, outcome, arrived.late(), silent, sourceAge);
    }

    /** Whether no input has touched a replay, or the predictions of a key with no traffic, for the idle timeout. */
    boolean hasExpired(long nowMillis) {
        return !(id.isLive() && isRunning())
                && clock.untouchedMillis(nowMillis) >= timing.idleTimeout().toMillis();
    }

    /** Ends an abandoned replay, or lets go of the predictions that are past. */
    void expire(long nowMillis) {
        if (id.isLive()) {
            forgetBefore(timing.stepOf(nowMillis));
            clock.touched(nowMillis);
        } else {
            clock.abandoned();
        }
    }

    /** Drops all that was learnt, and keeps only the predictions for {@code step} or later. */
    private void forgetBefore(long step) {
        List<Prediction> predictions = scheduler.predictions();
        pages.clear();
        scheduler = newScheduler(id, settings);
        page.sources().forget();
        predictions.stream().filter(kept -> kept.work().endStep() > step).forEach(scheduler::predict);
        clock.retired();
    }

    /** Whether nothing is left to do or to remember. */
    boolean isOver() {
        return id.isLive()
                ? !isRunning() && scheduler.predictions().isEmpty()
                : clock.hasEnded() && (!isRunning() || clock.isPastLastDeadline(nextStep()));
    }

    /** Notes that the state has changed, and returns true the first time after a save. */
    boolean markUnsaved() {
        boolean first = !unsaved;
        unsaved = true;
        return first;
    }

    void save() {
        if (unsaved) {
            pages.save(id.key(), page, scheduler);
        }
        unsaved = false;
    }

    /** Removes the state from the store. A save that is still queued then does nothing. */
    void erase() {
        pages.clear();
        unsaved = false;
        erased = true;
    }

    boolean isErased() {
        return erased;
    }

    void publishMetrics(SpeedCommand command) {
        if (readings == null) {
            readings = shared.metrics().track(id.key(), id.isLive());
        }
        readings.add(command, settings.hardware());
    }

    void releaseMetrics() {
        if (readings != null) {
            shared.metrics().release(readings);
            readings = null;
        }
    }

    /** False before the first arrival or report, and after retirement. */
    boolean isRunning() {
        return clock.nextStep() != KeyClock.NONE
                || !pending.isEmpty()
                || !page.reports().isEmpty();
    }

    private long nextStep() {
        if (clock.nextStep() != KeyClock.NONE) {
            return clock.nextStep();
        }
        return Math.min(
                pending.isEmpty() ? Long.MAX_VALUE : pending.firstStep(),
                page.reports().isEmpty() ? Long.MAX_VALUE : page.reports().firstStep());
    }
}
