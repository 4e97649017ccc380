package las.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.core.BadInputException;
import las.core.Decision;
import las.core.Durations;
import las.core.Prediction;
import las.core.Scheduler;
import las.core.Settings;
import org.jspecify.annotations.Nullable;

/** One lane's scheduler with its clock. It lives on the heap, and {@link #save} writes its changes to the store. */
final class Lane {
    final LaneId id;

    private final Settings settings;
    private final Timing timing;
    private final LaneStore store;
    private final LaneClock clock;
    private Scheduler scheduler;
    private boolean schedulerChanged;
    private boolean unsaved;
    private Metrics.@Nullable Readings readings;

    Lane(LaneId id, Settings settings, Timing timing, LaneStore store, long nowMillis) {
        this(
                id,
                settings,
                timing,
                store,
                new LaneClock(settings.step().toMillis(), nowMillis),
                new Scheduler(settings, id.key()));
    }

    private Lane(LaneId id, Settings settings, Timing timing, LaneStore store, LaneClock clock, Scheduler scheduler) {
        this.id = id;

        this.settings = settings;
        this.timing = timing;
        this.store = store;
        this.clock = clock;
        this.scheduler = scheduler;
    }

    /** Empty when the lane was stored under another step and holds no work; its pages are then to be removed. */
    static Optional<Lane> restore(
            LaneId id, Settings settings, Timing timing, LaneStore store, Map<Long, byte[]> pages) {
        LaneClock clock = LaneClock.fromBytes(Objects.requireNonNull(pages.remove(LaneStore.CLOCK_PAGE)));
        if (clock.stepMillis != settings.step().toMillis()) {
            if (!clock.hasBacklog && !clock.intake.hasWork()) {
                return Optional.empty();
            }
            String stored = Durations.format(Duration.ofMillis(clock.stepMillis));
            throw new BadInputException("the key \"" + id.key() + "\" still has work that was scheduled with --step "
                    + stored + ". Run with --step " + stored
                    + " and stop the producers until the backlog is 0; then change the step.");
        }
        try {
            clock.intake.checkDeadlines(settings);
        } catch (BadInputException e) {
            throw new BadInputException(
                    "the key \"" + id.key() + "\" holds work with a deadline of its own, and " + e.getMessage(), e);
        }
        Scheduler scheduler =
                pages.isEmpty() ? new Scheduler(settings, id.key()) : Scheduler.restore(settings, id.key(), pages);
        return Optional.of(new Lane(id, settings, timing, store, clock, scheduler));
    }

    /** Adds the work to its step or, if that has closed, to the open one. Returns whether it was late. */
    boolean arrive(Arrival arrival, long nowMillis) throws Rejected {
        long open = Math.max(clock.openStep, timing.openAt(arrival.clockMillis()));
        long own = timing.stepOf(arrival.timeMillis());
        long step = Math.max(own, open);
        clock.intake.add(step, arrival.deadlineSteps(), arrival.work(), own < open);
        int deadline =
                arrival.deadlineSteps() == Arrival.USUAL_DEADLINE ? settings.deadlineSteps() : arrival.deadlineSteps();
        clock.endStep = Math.max(clock.endStep, step + deadline);
        clock.ended |= arrival.last();
        clock.openStep = clock.ended ? clock.endStep : open;
        clock.predictionsAnnounced = Math.max(clock.predictionsAnnounced, arrival.predictionsSent());
        clock.touchedMillis = nowMillis;
        return own < open;
    }

    void predict(Prediction prediction) throws Rejected {
        try {
            scheduler.predict(prediction);
            schedulerChanged = true;
        } catch (BadInputException e) {
            throw new Rejected(Rejected.Reason.BAD_PREDICTION, String.valueOf(e.getMessage()));
        }
    }

    /** Counts one of the predictions that this lane's replay announces, whether or not it can be used. */
    void countPrediction() {
        clock.predictionsRead++;
    }

    /** Starts a new lane with the predictions that {@code other} holds. */
    void sharePredictionsOf(Lane other) {
        try {
            other.scheduler.predictions().forEach(scheduler::predict);
        } catch (BadInputException e) {
            // Two lanes together may hold more than one can. The steps past the limit are then unknown.
        }
        schedulerChanged = true;
    }

    void touch(long nowMillis) {
        clock.touchedMillis = nowMillis;
    }

    void closeBefore(long step) {
        clock.openStep = Math.max(clock.openStep, step);
    }

    /** Whether a closed step waits for its command. */
    boolean isDue() {
        return clock.predictionsRead >= clock.predictionsAnnounced && isRunning() && nextStep() < clock.openStep;
    }

    /** Schedules the next step, which must be due. */
    SpeedCommand scheduleNext() {
        long step = nextStep();
        Intake.Taken arrived = clock.intake.take(step, settings.deadlineSteps());
        Decision decision = scheduler.step(step, arrived.jobs());
        schedulerChanged = true;
        clock.nextStep = step + 1;
        clock.hasBacklog = decision.backlog() > 0;
        if (!arrived.jobs().isEmpty()) {
            clock.lastArrivalStep = step;
        }
        // The last command before a key retires is always a 0.
        if (id.isLive()
                && decision.work() == 0
                && !clock.hasBacklog
                && step - clock.lastArrivalStep >= timing.idleSteps()) {
            forgetBefore(step + 1);
        }
        return command(step, decision, arrived.late());
    }

    private SpeedCommand command(long step, Decision decision, double late) {
        return new SpeedCommand(
                id.key(),
                step,
                Instant.ofEpochMilli(timing.closeMillis(step)),
                Instant.ofEpochMilli(timing.closeMillis(step + 1)),
                decision.work(),
                Math.min(decision.work() / settings.step().toSeconds(), settings.maxSpeed()),
                decision.backlog(),
                settings.policy().id(),
                decision.limited(),
                decision.arrived(),
                late,
                decision.missed(),
                decision.predicted().isPresent() ? decision.predicted().getAsDouble() : null,
                decision.predictionIssuedAt().orElse(null),
                id.replayOrNull());
    }

    /** Whether no input has touched a replay, or the predictions of a key with no traffic, for the idle timeout. */
    boolean hasExpired(long nowMillis) {
        return !(id.isLive() && isRunning())
                && nowMillis - clock.touchedMillis >= timing.idleTimeout().toMillis();
    }

    /** Ends an abandoned replay, or lets go of the predictions that are past. */
    void expire(long nowMillis) {
        if (id.isLive()) {
            forgetBefore(timing.stepOf(nowMillis));
            clock.touchedMillis = nowMillis;
        } else {
            clock.ended = true;
            clock.openStep = clock.endStep;
            clock.predictionsAnnounced = 0;
        }
    }

    /** Drops all that was learnt, and keeps only the predictions for {@code step} or later. */
    private void forgetBefore(long step) {
        List<Prediction> predictions = scheduler.predictions();
        store.clear();
        scheduler = new Scheduler(settings, id.key());
        predictions.stream().filter(kept -> kept.work().endStep() > step).forEach(scheduler::predict);
        schedulerChanged = true;
        clock.nextStep = LaneClock.NONE;
    }

    /** Whether nothing is left to do or to remember. */
    boolean isOver() {
        return id.isLive()
                ? !isRunning() && scheduler.predictions().isEmpty()
                : clock.ended && (!isRunning() || nextStep() >= clock.endStep);
    }

    /** Notes that the lane has changed, and returns true the first time after a save. */
    boolean markUnsaved() {
        boolean first = !unsaved;
        unsaved = true;
        return first;
    }

    void save() {
        if (unsaved) {
            if (schedulerChanged) {
                scheduler.saveChanges(store);
            }
            store.put(LaneStore.CLOCK_PAGE, clock.toBytes());
        }
        unsaved = false;
        schedulerChanged = false;
    }

    /** Removes the lane from the store. A save that is still queued then does nothing. */
    void erase() {
        store.clear();
        unsaved = false;
    }

    void report(SpeedCommand command, Metrics metrics) {
        if (readings == null) {
            readings = metrics.track(id);
        }
        readings.add(command);
    }

    void stopReporting(Metrics metrics) {
        if (readings != null) {
            metrics.release(readings);
            readings = null;
        }
    }

    /** False before the first arrival, and after retirement. */
    boolean isRunning() {
        return clock.nextStep != LaneClock.NONE || !clock.intake.isEmpty();
    }

    private long nextStep() {
        return clock.nextStep == LaneClock.NONE ? clock.intake.firstStep() : clock.nextStep;
    }
}
