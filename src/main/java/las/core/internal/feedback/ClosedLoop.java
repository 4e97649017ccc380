package las.core.internal.feedback;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import las.core.Settings;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.ReplicaChooser;
import las.core.internal.policy.Backlog;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Reason;
import las.core.internal.state.MemoryPages;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * Runs any policy on a real queue. The policy sees the work that is expected to wait when its command starts, with each
 * part's real deadline. Its answer is raised to the {@link SafePace}, and then turned into the command under which the
 * workers really do that much. For a pool that is whole replicas, which {@link ReplicaChooser} picks.
 */
public final class ClosedLoop {
    /**
     * What the loop knows of the workers.
     *
     * @param depth that of the latest report
     * @param efficiency the share of a command that gets done
     */
    public record Reading(double depth, double efficiency, long marginMillis) {}

    /**
     * One step's decision, in work per step.
     *
     * @param command the capacity to provide
     * @param backlog the work that is expected to wait when the command ends
     * @param missed the work newly seen to have waited too long
     * @param reading null without a recent report
     * @param replicas the count that makes up the command; null unless the workers are a pool
     * @param reason null where it is the policy's
     */
    public record Result(
            double command,
            boolean limited,
            double backlog,
            double missed,
            @Nullable Reading reading,
            @Nullable Integer replicas,
            @Nullable Reason reason) {}

    /** The settings on which a loop's picture of the queue depends. */
    public record Terms(LoopTiming timing, int deadlineSteps) {}

    /** What waits when a command starts, once the step's arrivals and its report are taken in. */
    private record Waiting(Backlog backlog, SafePace pace, double margin, boolean stalled, double missed) {}

    private final LoopTiming timing;
    private final int deadlineSteps;
    private final double maxWork;
    private final QueueTracker tracker;
    private final @Nullable Pool pool;

    /** Starts before {@code step}, and takes over the work that {@code planned} holds, with its deadlines. */
    public ClosedLoop(Settings settings, LoopTiming timing, @Nullable Pool pool, long step, Backlog planned) {
        this(new Terms(timing, settings.deadlineSteps()), Parameters.maxWork(settings), pool, step, planned);
    }

    private ClosedLoop(Terms terms, double maxWork, @Nullable Pool pool, long step, Backlog planned) {
        this.pool = pool;
        this.maxWork = maxWork;
        timing = terms.timing();
        deadlineSteps = terms.deadlineSteps();
        tracker = new QueueTracker(timing, deadlineSteps, timing.closeMillis(step));
        if (pool != null) {
            tracker.capacity.startFrom(pool.min() * (maxWork / pool.max()));
        }
        takeOver(step - 1, step, planned.overdue());
        // Overdue work was counted as missed when it fell due.
        tracker.queue.countLate(Long.MAX_VALUE);
        for (int entry = 0; entry < planned.size(); entry++) {
            takeOver(planned.dueStep(entry), step, planned.work(entry));
        }
    }

    private void takeOver(long dueStep, long step, double work) {
        long arrival = Math.min(step - 1, dueStep - deadlineSteps + 1);
        long from = arrival * timing.stepMillis();
        tracker.queue.add(new Batch(work, (int) (dueStep - arrival + 1), from, from + timing.stepMillis() - 1));
    }

    /**
     * Decides {@code step}.
     *
     * @param report the newest one that has come by the close of the step
     * @param policy gives the work that the policy wants done of a backlog
     */
    public Result step(
            long step, List<Batch> arrivals, @Nullable Measurement report, ToDoubleFunction<Backlog> policy) {
        long now = timing.closeMillis(step);
        Waiting waiting = settle(step, arrivals, report);
        Backlog backlog = waiting.backlog();
        SafePace pace = waiting.pace();
        double asked = Math.min(policy.applyAsDouble(backlog), backlog.total());
        double work = Math.max(asked, pace.speed());
        if (tracker.isReported()) {
            // Only a report can say that the queue is empty. Until one does, the estimate may be wrong.
            work = Math.max(work, tracker.queue.total() / (deadlineSteps + 1 + tracker.stepsUnreported(now)));
        }

        Reason reason = LoopReason.ofWork(asked, pace.speed(), work, pace.isBehind());
        double wanted = tracker.efficiency.commandFor(work);
        double command = Math.min(wanted, maxWork);
        Integer replicas = null;
        if (pool != null) {
            double ofOne = maxWork / pool.max();
            replicas = ReplicaChooser.next(
                    pool,
                    (int) Math.round(tracker.capacity.command(step - 1) / ofOne),
                    wanted / ofOne,
                    tracker.efficiency.commandFor(pace.speed()) / ofOne,
                    tracker.efficiency.commandFor(backlog.total()) / ofOne);
            command = replicas * ofOne;
            reason = LoopReason.ofCount(pool, replicas, wanted / ofOne, reason);
        }
        tracker.commanded(step, command);
        double left =
                tracker.queue.total() - (waiting.stalled() ? 0 : tracker.expectedBy(timing.closeMillis(step + 1)));
        return new Result(
                command,
                wanted > maxWork * (1 + Backlog.ROUNDING),
                Math.max(0, left),
                waiting.missed(),
                reading(waiting.margin()),
                replicas,
                reason);
    }

    /** Takes a step again whose {@code command} is known. The policy is shown its backlog, and is not heeded. */
    public void redo(
            long step, List<Batch> arrivals, @Nullable Measurement report, double command, Consumer<Backlog> policy) {
        policy.accept(settle(step, arrivals, report).backlog());
        tracker.commanded(step, command);
    }

    private Waiting settle(long step, List<Batch> arrivals, @Nullable Measurement report) {
        long now = timing.closeMillis(step);
        arrivals.forEach(tracker::arrived);
        double missed = tracker.settle(report, now);
        boolean stalled = tracker.efficiency.stalledWork() > 0;
        tracker.margin.advance(stalled);
        double margin = tracker.isReported() ? tracker.margin.steps() : 0;

        // Workers that stand still do no more for being asked, so what a stall leaves is made up once they move again.
        double inFlight = tracker.expectedBy(now);
        Backlog backlog = new Backlog();
        SafePace pace = new SafePace(step, limits(step), margin);
        tracker.queue.forEachAfter(inFlight + tracker.stalledWork(), (dueStep, work) -> {
            backlog.add(Math.max(step, dueStep), work);
            pace.accept(dueStep, work);
        });
        return new Waiting(backlog, pace, margin, stalled, missed);
    }

    public Terms terms() {
        return new Terms(timing, deadlineSteps);
    }

    /** How long the oldest work had waited at the latest report or, without a recent one, at the close of the step. */
    public long oldestWaitMillis() {
        return tracker.oldestWaitMillis();
    }

    /** Whether it holds no work and has learnt nothing, so that the paper's model could take over again. */
    public boolean isBlank() {
        return !tracker.wasEverReported() && unconfirmedWork() == 0;
    }

    /** The work that may still wait, whatever the commands are expected to have done. */
    public double unconfirmedWork() {
        return tracker.queue.total();
    }

    private List<SafePace.Limit> limits(long step) {
        long now = timing.closeMillis(step);
        return tracker.capacity.starting(step).stream()
                .map(span -> new SafePace.Limit(
                        (double) (span.toMillis() - now) / timing.stepMillis(),
                        tracker.efficiency.workFrom(span.level())))
                .toList();
    }

    private @Nullable Reading reading(double margin) {
        return tracker.isReported()
                ? new Reading(
                        tracker.reportedDepth(), tracker.efficiency.value(), Math.round(margin * timing.stepMillis()))
                : null;
    }

    public void save(StateWriter out) {
        out.page(PageKind.FEEDBACK.id(0), true, tracker::save);
    }

    /** Empty when the saved scheduler was not running on a real queue. */
    public static Optional<ClosedLoop> restore(StateReader in, Terms terms, double maxWork, @Nullable Pool pool) {
        return in.page(PageKind.FEEDBACK.id(0)).map(page -> {
            ClosedLoop loop = new ClosedLoop(terms, maxWork, pool, 0, new Backlog());
            loop.tracker.restore(page);
            return loop;
        });
    }

    /** The same queue and workers, under other terms. */
    public ClosedLoop under(Terms terms) {
        if (terms.equals(terms())) {
            return this;
        }
        MemoryPages saved = new MemoryPages();
        save(new StateWriter(saved, true));
        return restore(new StateReader(saved.pages()), terms, maxWork, pool).orElseThrow();
    }
}
