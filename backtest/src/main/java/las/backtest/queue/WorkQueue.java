package las.backtest.queue;

import java.util.Comparator;
import java.util.PriorityQueue;
import las.core.Job;

/**
 * Work that waits to be served.
 *
 * <p>Times are seconds since the start of {@code firstStep}. A job's work arrives evenly over its step. It is
 * <em>late</em> if it is done after the last command that may serve it has run out: its deadline after its step's end.
 */
public final class WorkQueue {
    /** The order in which a schedule serves work. */
    public static final Comparator<Job> EARLIEST_DEADLINE =
            Comparator.comparingLong(Job::endStep).thenComparingLong(Job::release);

    /** The order in which a real queue hands it out. */
    public static final Comparator<Job> OLDEST =
            Comparator.comparingLong(Job::release).thenComparingLong(Job::endStep);

    /** What is left of a job is put down to rounding below this share of the deepest queue since it was last empty. */
    private static final double ROUNDING = 1e-10;

    private static final class Entry {
        final Job job;
        double done;

        Entry(Job job) {
            this.job = job;
        }
    }

    private final PriorityQueue<Entry> entries;
    private final long firstStep;
    private final double stepSeconds;
    private final Waits waits = new Waits();
    private double depth;
    private double deepest;
    private double late;

    /** {@code order} is {@link #EARLIEST_DEADLINE} or {@link #OLDEST}. With one deadline for all work they are the same. */
    public WorkQueue(Comparator<Job> order, long firstStep, double stepSeconds) {
        entries = new PriorityQueue<>(Comparator.comparing(entry -> entry.job, order));
        this.firstStep = firstStep;
        this.stepSeconds = stepSeconds;
    }

    public void add(Job job) {
        if (job.work() > 0) {
            entries.add(new Entry(job));
            depth += job.work();
            deepest = Math.max(deepest, depth);
        }
    }

    /** Does {@code amount} of work at an even pace between two times. */
    public void serve(double from, double to, double amount) {
        double served = 0;
        while (!entries.isEmpty() && served < amount) {
            Entry entry = entries.element();
            double work = entry.job.work();
            double part = Math.min(amount - served, work - entry.done);
            double start = from + (to - from) * served / amount;
            double end = from + (to - from) * (served + part) / amount;
            double released = stepSeconds * (double) (entry.job.release() - firstStep);
            waits.add(
                    start - (released + stepSeconds * entry.done / work),
                    end - (released + stepSeconds * (entry.done + part) / work),
                    part);
            countLate(released + stepSeconds * (entry.job.deadlineSteps() + 1), start, end, part);
            entry.done += part;
            depth -= part;
            if (work - entry.done > ROUNDING * deepest) {
                break;
            }
            entries.remove();
            served += part;
        }
        if (entries.isEmpty()) {
            depth = 0;
            deepest = 0;
        }
    }

    private void countLate(double due, double start, double end, double work) {
        double overdue = start >= due ? work : end > due ? work * (end - due) / (end - start) : 0;
        late += overdue > ROUNDING * deepest ? overdue : 0;
    }

    /** The work that was done late. */
    public double late() {
        return late;
    }

    public Waits waits() {
        return waits;
    }
}
