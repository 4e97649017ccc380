package las.core.internal.feedback;

import java.util.List;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * Follows one key's real queue through its reports, and learns from them how the workers do.
 *
 * <p>The <em>anchor</em> is the time up to which the queue is settled: that of the latest report. What the commands have
 * done since then is only an estimate, made afresh each step, so a shortfall is never booked and never made up twice.
 * Without a recent report there is nothing better than the estimate, and the anchor follows the clock.
 */
final class QueueTracker {
    private static final long NEVER = Long.MIN_VALUE;

    /** Less expected work than this is too little to divide by. */
    private static final double NEGLIGIBLE = 1e-100;

    // Between two reports, waits are looked at this often a step, and at most this often in all.
    private static final int LOOKS_PER_STEP = 8;
    private static final int MOST_LOOKS = 256;

    final RealQueue queue;
    final Capacity capacity;
    final Efficiency efficiency = new Efficiency();
    final Margin margin;

    private final LoopTiming timing;
    private final int deadlineSteps;
    private long anchorMillis;
    private long reportedMillis = NEVER;
    private double reportedDepth;

    /** When the latest report was taken that showed progress, or that expected none. */
    private long movedMillis;

    /** Work whose arrival was told only after a report had passed it. It counts as done in the next stretch. */
    private double doneUnseen;

    /** What had been counted as late when the reports stopped. If it still waits when they resume, it is not counted again. */
    private double lateBeforeGap;

    QueueTracker(LoopTiming timing, int deadlineSteps, long nowMillis) {
        this.timing = timing;
        this.deadlineSteps = deadlineSteps;
        queue = new RealQueue(timing);
        capacity = new Capacity(timing);
        margin = new Margin(deadlineSteps, timing.startupSteps());
        anchorMillis = nowMillis;
    }

    /** Whether the queue rests on a recent report. */
    boolean isReported() {
        return anchorMillis == reportedMillis;
    }

    boolean wasEverReported() {
        return reportedMillis != NEVER;
    }

    /** The steps that a report, taken within the step that closes at {@code nowMillis}, is overdue by. */
    double stepsUnreported(long nowMillis) {
        return Math.max(0, (double) (nowMillis - timing.graceMillis() - anchorMillis) / timing.stepMillis() - 1);
    }

    /** How long the oldest work had waited at the anchor. */
    long oldestWaitMillis() {
        return queue.oldestWait(anchorMillis);
    }

    double reportedDepth() {
        return reportedDepth;
    }

    /** The work that a stall has left undone, for as long as waiting it out is the best guess: up to a deadline. */
    double stalledWork() {
        return reportedMillis - movedMillis <= deadlineSteps * timing.stepMillis() ? efficiency.stalledWork() : 0;
    }

    void arrived(Batch batch) {
        boolean passed = isReported() && batch.fromMillis() <= anchorMillis;
        double known = passed ? queue.arrivedBy(anchorMillis) : 0;
        queue.add(batch);
        if (passed) {
            // The report's depth stands. This work only tells better how old that depth is.
            double done = queue.withdrawUnannounced(queue.arrivedBy(anchorMillis) - known);
            queue.serve(done);
            doneUnseen += done;
        }
    }

    /** Settles the queue up to the report, or up to now without a recent one. Returns the work newly seen to be late. */
    double settle(@Nullable Measurement report, long nowMillis) {
        long oldest = nowMillis - timing.recentMillis(deadlineSteps);
        double late = 0;
        if (report != null && report.timeMillis() > Math.max(reportedMillis, oldest)) {
            late = isReported() ? follow(report) : start(report);
            anchorMillis = report.timeMillis();
            reportedMillis = anchorMillis;
            reportedDepth = report.depth();
        } else if (!isReported() || reportedMillis <= oldest) {
            efficiency.forgetStall();
            lateBeforeGap = isReported() ? queue.counted() : lateBeforeGap;
            late = serveUntil(nowMillis, expectedBy(nowMillis), true);
            lateBeforeGap += reportedMillis == NEVER ? 0 : late;
            anchorMillis = nowMillis;
        }
        queue.compact(anchorMillis);
        return late;
    }

    /** The work that the commands are expected to have done between the anchor and {@code millis}. */
    double expectedBy(long millis) {
        double done = 0;
        for (Capacity.Span span : capacity.between(anchorMillis, millis)) {
            done = Math.min(done + expected(span), queue.arrivedBy(span.fromMillis()));
        }
        return done;
    }

    void commanded(long step, double level) {
        // The first report of a key may lie a step and the grace behind the anchor.
        capacity.commanded(step, level, Math.min(anchorMillis, step * timing.stepMillis()) - lagMillis());
    }

    /** The first report, or the first after a long gap, says what waits and nothing about the workers. */
    private double start(Measurement report) {
        long halfDeadlineAgo = report.timeMillis() - deadlineSteps * timing.stepMillis() / 2;
        double surplus = queue.trimTo(report.depth(), report.timeMillis());
        double counted = Math.min(surplus, Math.max(0, lateBeforeGap - queue.counted()));
        queue.addCounted(counted, deadlineSteps, report.timeMillis());
        addSurplus(report, surplus - counted, counted, halfDeadlineAgo);
        lateBeforeGap = 0;
        movedMillis = report.timeMillis();
        doneUnseen = 0;
        return queue.countLate(report.timeMillis());
    }

    private double follow(Measurement report) {
        double known = queue.arrivedBy(report.timeMillis());
        double done = Math.max(0, known - report.depth());
        boolean busy = done < reportedDepth && report.depth() > 0;
        double late = serveUntil(report.timeMillis(), done, !busy);
        learn(report.timeMillis(), done + doneUnseen, busy);
        doneUnseen = 0;
        addSurplus(report, queue.trimTo(report.depth(), report.timeMillis()), known, anchorMillis + 1);
        return late + queue.countLate(report.timeMillis());
    }

    /** Dates unannounced work by the report's ages, past their oldest {@code skipped}, and else at {@code otherwise}. */
    private void addSurplus(Measurement report, double surplus, double skipped, long otherwise) {
        double skip = skipped;
        double left = surplus;
        for (Measurement.Age age : report.ages()) {
            double work = Math.min(left, Math.max(0, age.work() - skip));
            queue.addUnannounced(work, deadlineSteps, age.sinceMillis());
            skip = Math.max(0, skip - age.work());
            left -= work;
        }
        queue.addUnannounced(left, deadlineSteps, otherwise);
    }

    /**
     * Serves {@code done} between the anchor and {@code millis}, and returns the work that became late meanwhile. Workers
     * go in line with their capacity and, if they {@code ranDry}, at least as fast as expected.
     */
    private double serveUntil(long millis, double done, boolean ranDry) {
        double late = 0;
        double served = 0;
        if (millis > anchorMillis && queue.mayBeLate(millis)) {
            long length = millis - anchorMillis;
            int looks = (int) Math.min(MOST_LOOKS, LOOKS_PER_STEP * length / timing.stepMillis() + 1);
            double whole = expected(anchorMillis, millis);
            double soFar = 0;
            for (int look = 1; look < looks; look++) {
                long time = anchorMillis + length * look / looks;
                soFar += expected(anchorMillis + length * (look - 1) / looks, time);
                double inLine = done * (whole > 0 ? soFar / whole : (double) look / looks);
                double reached = Math.min(done, ranDry ? Math.max(inLine, soFar) : inLine);
                queue.serve(reached - served);
                served = reached;
                late += queue.countLate(time);
            }
        }
        queue.serve(done - served);
        return late + queue.countLate(millis);
    }

    private void learn(long millis, double done, boolean busy) {
        double expected = expected(anchorMillis, millis);
        if (expected > NEGLIGIBLE) {
            List<Capacity.Span> spans = capacity.between(anchorMillis, millis);
            double level = 0;
            double workingSteps = 0;
            for (Capacity.Span span : spans) {
                level = Math.max(level, span.level());
                workingSteps += span.level() > 0 ? steps(span) : 0;
            }
            double lagging = commandedWork(capacity.between(anchorMillis - lagMillis(), millis - lagMillis()));
            efficiency.observe(commandedWork(spans), lagging, expected, level, done, busy);
            if (busy) {
                margin.observe(done / expected, workingSteps);
            }
        }
        if (!busy) {
            efficiency.forgetStall();
            margin.caughtUp();
        }
        if (efficiency.stalledWork() == 0) {
            movedMillis = millis;
        }
    }

    /** How late a change of capacity may show without being held against the workers' speed. */
    private long lagMillis() {
        return timing.stepMillis() / 2;
    }

    private double commandedWork(List<Capacity.Span> spans) {
        double work = 0;
        for (Capacity.Span span : spans) {
            work += span.level() * steps(span);
        }
        return work;
    }

    private double expected(long fromMillis, long toMillis) {
        double work = 0;
        for (Capacity.Span span : capacity.between(fromMillis, toMillis)) {
            work += expected(span);
        }
        return work;
    }

    private double expected(Capacity.Span span) {
        return efficiency.workFrom(span.level()) * steps(span);
    }

    private double steps(Capacity.Span span) {
        return (double) (span.toMillis() - span.fromMillis()) / timing.stepMillis();
    }

    void save(StateWriter out) {
        out.putLong(anchorMillis).putLong(reportedMillis).putLong(movedMillis);
        out.putDouble(reportedDepth).putDouble(doneUnseen).putDouble(lateBeforeGap);
        queue.save(out);
        capacity.save(out);
        efficiency.save(out);
        margin.save(out);
    }

    void restore(StateReader in) {
        anchorMillis = in.getLong();
        reportedMillis = in.getLong();
        movedMillis = in.getLong();
        reportedDepth = in.getDouble();
        doneUnseen = in.getDouble();
        lateBeforeGap = in.getDouble();
        queue.restore(in);
        capacity.restore(in);
        efficiency.restore(in);
        margin.restore(in);
    }
}
