package las.core.internal.policy;

import java.util.List;
import las.core.Job;
import las.core.internal.forecast.Forecast;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/** Runs a policy against the real backlog, under a speed limit. */
public final class Runner {
    /**
     * What happened in one step.
     *
     * @param asked what the policy wanted, with any work that is owed from earlier steps
     * @param work what is done
     * @param missed the work that became overdue
     */
    public record Result(double arrived, double asked, double work, boolean limited, double missed) {}

    private final Policy policy;
    private final double maxWork;
    private Backlog backlog = new Backlog();

    /** Work that the policy does not know is still to do: cut by the limit, or left by another policy. */
    private final Commitments owed = new Commitments();

    private Reason reason = Reason.IDLE;
    private long firstArrival = Long.MAX_VALUE;

    public Runner(Policy policy, double maxWork) {
        this.policy = policy;
        this.maxWork = maxWork;
    }

    public Result run(long step, List<Job> arrivals, Forecast forecast) {
        return run(step, arrivals, forecast, false);
    }

    /** With {@code realQueue}, this backlog stands in for one that real workers serve. */
    Result run(long step, List<Job> arrivals, Forecast forecast, boolean realQueue) {
        double arrived = receive(step, arrivals);
        double asked = ask(new Step(step, arrivals, arrived, backlog, forecast, realQueue));
        double wanted = wanted(step, asked);
        return book(step, arrived, asked, wanted, Math.min(wanted, maxWork));
    }

    /** Runs a step again in which {@code work} is known to have been done, whatever the policy asks for now. */
    public void redo(long step, List<Job> arrivals, Forecast forecast, double work) {
        double arrived = receive(step, arrivals);
        double asked = ask(new Step(step, arrivals, arrived, backlog, forecast, false));
        double wanted = wanted(step, asked);
        if (work != wanted) {
            policy.didInstead(wanted, work);
        }
        book(step, arrived, asked, wanted, work);
    }

    /** The same for a step that another policy ran, of which this one is not told. */
    public void redoBacklog(long step, List<Job> arrivals, double work) {
        receive(step, arrivals);
        backlog.serve(step, work);
    }

    private double receive(long step, List<Job> arrivals) {
        for (Job job : arrivals) {
            backlog.add(job.endStep() - 1, job.work(), step);
        }
        firstArrival = backlog.firstArrival();
        return workOf(arrivals);
    }

    public static double workOf(List<Job> jobs) {
        double work = 0;
        for (Job job : jobs) {
            work += job.work();
        }
        return work;
    }

    /** The policy and the backlog round differently. The backlog has the last word, so no deadline hangs on that. */
    private double wanted(long step, double asked) {
        double due = backlog.dueBy(step);
        return Math.min(asked > due ? asked : due, backlog.total());
    }

    private Result book(long step, double arrived, double asked, double wanted, double work) {
        if (!policy.followsBacklog()) {
            owed.spread(Math.min(asked, wanted) - work, 1);
        }
        return new Result(arrived, asked, work, wanted > work * (1 + Backlog.ROUNDING), backlog.serve(step, work));
    }

    /** What the policy wants done of a backlog that someone else keeps. Nothing is booked as done. */
    public double ask(Step step) {
        double left = owed.take();
        double asked = policy.work(step) + left;
        reason = Reason.of(policy, step, asked, left);
        return asked;
    }

    /** Why the policy wanted what it did, when it was last asked. */
    public Reason reason() {
        return reason;
    }

    /** {@link Backlog#firstArrival} of the work that waited in the step that was last run. */
    public long firstArrival() {
        return firstArrival;
    }

    /** Gives up the backlog, to whoever keeps it from now on. */
    public Backlog handOver() {
        Backlog planned = backlog;
        backlog = new Backlog();
        return planned;
    }

    public double backlog() {
        return backlog.total();
    }

    /** Saves the state between steps; {@code step} is the next one. */
    public void save(StateWriter out, long step) {
        backlog.save(out, step);
        owed.save(out);
        policy.save(out);
    }

    public void restore(StateReader in, long step) {
        backlog.restore(in, step);
        owed.restore(in);
        policy.restore(in);
    }

    /** Takes only the backlog from the state of another policy. {@link #inherit} must follow. */
    public void restoreBacklog(StateReader in, long step) {
        backlog.restore(in, step);
    }

    /** Answers for a backlog that another policy left before {@code step}. All of it keeps its deadline. */
    public void inherit(long step) {
        if (!policy.followsBacklog()) {
            owed.spread(backlog.overdue(), 1);
            for (int entry = 0; entry < backlog.size(); entry++) {
                owed.spread(backlog.work(entry), (int) (backlog.dueStep(entry) - step + 1));
            }
        }
    }
}
