package las.core;

import java.util.List;
import java.util.function.LongFunction;
import las.core.internal.forecast.Forecast;
import las.core.internal.forecast.Forecaster;
import las.core.internal.forecast.Predictions;
import las.core.internal.offline.FollowPrediction;
import las.core.internal.offline.GeneralRobustify;
import las.core.internal.offline.JobSet;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Runner;
import las.core.internal.series.SparseValues;

/** The result of running a policy over recorded work. */
public final class Backtest {
    private final Series schedule;
    private final double missedWork;
    private final double unfinishedWork;

    private Backtest(Series schedule, double missedWork, double unfinishedWork) {
        this.schedule = schedule;
        this.missedWork = missedWork;
        this.unfinishedWork = unfinishedWork;
    }

    /** Runs the work of {@code key} up to its last deadline. Each prediction counts from its issue time. */
    public static Backtest run(Settings settings, String key, Series work, List<Prediction> predictions) {
        Scheduler scheduler = new Scheduler(settings, key);
        predictions.forEach(scheduler::predict);
        int steps = work.length() + settings.deadlineSteps() - 1;
        return collect(work.firstStep(), steps, step -> scheduler.step(step, work.at(step)));
    }

    /**
     * Runs jobs with deadlines of their own, up to the last one.
     *
     * <p>Here {@code las-trust} follows the prediction: a job that equals one in {@code predicted}, up to rounding, runs as in their
     * optimum, and any other as AVR. {@code las} is General-Robustify around that. {@code adaptive} takes
     * {@code predictions}. {@code bkp} and {@code split} need one shared deadline.
     */
    public static Backtest run(
            Settings settings, String key, List<Job> jobs, List<Prediction> predictions, List<Job> predicted) {
        JobSet set = new JobSet(jobs);
        double[] plan;
        switch (settings.policy()) {
            case LAS_TRUST ->
                plan = FollowPrediction.schedule(set.shrunk(0), predicted).perStep();
            case LAS -> plan = GeneralRobustify.aroundPrediction(set, predicted, settings);
            default -> {
                Scheduler scheduler = new Scheduler(settings, key);
                predictions.forEach(scheduler::predict);
                return collect(set.firstStep(), set.steps(), step -> scheduler.step(step, set.releasedIn(step)));
            }
        }
        if (settings.shiftSteps() > 0) {
            throw new BadInputException("--shift-tolerance needs one deadline for all work. Leave it out for jobs.");
        }
        return follow(settings, Series.wrap(set.firstStep(), plan), set::releasedIn);
    }

    /** Runs the {@link Optimum}. No schedule has a lower peak, so if the speed limit cuts it, missing work is inevitable. */
    public static Backtest optimal(Settings settings, Series work) {
        int deadline = settings.deadlineSteps();
        return follow(settings, Optimum.of(work, deadline), step -> List.of(new Job(step, deadline, work.at(step))));
    }

    /** The same, for jobs with deadlines of their own. */
    public static Backtest optimal(Settings settings, List<Job> jobs) {
        return follow(settings, Optimum.of(jobs), new JobSet(jobs)::releasedIn);
    }

    /** Runs a plan that meets every deadline, under the speed limit. */
    private static Backtest follow(Settings settings, Series plan, LongFunction<List<Job>> arrivals) {
        if (plan.peak() <= Parameters.maxWork(settings)) {
            return new Backtest(plan, 0, 0);
        }
        Runner runner = new Runner(step -> plan.at(step.index()), Parameters.maxWork(settings));
        Forecast none = new Forecaster(settings, new Predictions());
        return collect(plan.firstStep(), plan.length(), step -> {
            Runner.Result result = runner.run(step, arrivals.apply(step), none);
            return new Decision(result, runner.backlog(), Double.NaN, null);
        });
    }

    private static Backtest collect(long firstStep, int steps, LongFunction<Decision> decide) {
        SparseValues schedule = new SparseValues();
        double missed = 0;
        double backlog = 0;
        for (int i = 0; i < steps; i++) {
            Decision decision = decide.apply(firstStep + i);
            schedule.add(i, decision.work());
            missed += decision.missed();
            backlog = decision.backlog();
        }
        return new Backtest(new Series(firstStep, steps, schedule), missed, backlog);
    }

    /** The work done in each step. */
    public Series schedule() {
        return schedule;
    }

    /** The work that was not done by its deadline. Only a speed limit makes it more than 0. */
    public double missedWork() {
        return missedWork;
    }

    /** The part of the missed work that is still undone when the schedule ends. */
    public double unfinishedWork() {
        return unfinishedWork;
    }
}
