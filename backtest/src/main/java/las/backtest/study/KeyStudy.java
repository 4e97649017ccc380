package las.backtest.study;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.LongFunction;
import las.backtest.fleet.FleetSize;
import las.backtest.pool.PoolBacktest;
import las.backtest.pool.Workload;
import las.core.Backtest;
import las.core.Job;
import las.core.Optimum;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Pool;
import las.core.internal.offline.JobSet;
import las.core.internal.policy.Parameters;

/** One key's part of a study. {@code jobs} is empty unless the trace has deadlines of its own. */
record KeyStudy(Study study, String key, Series work, List<Job> jobs, List<Prediction> predictions) {
    static KeyStudy of(Study study, String key) {
        List<Job> jobs = study.trace().hasOwnDeadlines()
                ? study.trace().jobs(key, study.model().deadlineSteps())
                : List.of();
        return new KeyStudy(
                study, key, study.trace().work(key), jobs, study.forecast().predictions(key));
    }

    /** The optimum with no speed limit. No schedule that meets the deadlines has a lower peak. */
    Series optimum() {
        return jobs.isEmpty() ? Optimum.of(work, deadline()) : Optimum.of(jobs);
    }

    /** The jobs that each step releases. */
    LongFunction<List<Job>> arrivals() {
        if (!jobs.isEmpty()) {
            return new JobSet(jobs)::releasedIn;
        }
        return step -> work.at(step) == 0 ? List.of() : List.of(new Job(step, deadline(), work.at(step)));
    }

    /** Runs {@code policy} on a simulated pool. {@code steps} reach to the last deadline. */
    Run backtest(String policy, Pool pool, int steps) {
        Workload load =
                new Workload(work.firstStep(), steps, study.model().step().toMillis(), arrivals());
        PoolBacktest backtest = new PoolBacktest(load, pool);
        return Run.of(
                switch (policy) {
                    case PolicyNames.HPA -> backtest.hpa();
                    case PolicyNames.KEDA ->
                        backtest.keda((double) study.model().deadline().toSeconds());
                    case PolicyNames.RACE -> backtest.race();
                    case PolicyNames.OPT -> backtest.planned(optimumFinishingEarly(backtest.startupSteps()));
                    default -> backtest.scheduled(study.settings(policy), key, predictions);
                });
    }

    private Series optimumFinishingEarly(int steps) {
        Settings settings = study.settings();
        if (jobs.isEmpty()) {
            Duration shorter = settings.step().multipliedBy(Math.max(1, deadline() - steps));
            return Backtest.optimal(
                            settings.toBuilder()
                                    .shiftTolerance(0)
                                    .deadline(shorter)
                                    .build(),
                            work)
                    .schedule();
        }
        return Backtest.optimal(
                        settings,
                        jobs.stream()
                                .map(job ->
                                        new Job(job.release(), Math.max(1, job.deadlineSteps() - steps), job.work()))
                                .toList())
                .schedule();
    }

    /** Runs {@code policy} on hardware that does as it is told, at any speed up to the limit. */
    Run backtest(String policy) {
        if (policy.equals(PolicyNames.OPT)) {
            Settings settings = study.settings();
            return Run.of(jobs.isEmpty() ? Backtest.optimal(settings, work) : Backtest.optimal(settings, jobs));
        }
        // Racing does the same work in each step as asap. It differs in the level that it does it at.
        Settings settings = study.settings(policy.equals(PolicyNames.RACE) ? PolicyNames.ASAP : policy);
        return Run.of(
                runsAsJobs()
                        ? Backtest.run(settings, key, jobs, predictions, predictedJobs())
                        : Backtest.run(settings, key, work, predictions));
    }

    /** The smallest fleet on which {@code policy} misses nothing. {@code leastPeak} is that of the {@link #optimum}. */
    OptionalInt machinesNeeded(String policy, Fleet fleet, double leastPeak) {
        if (PolicyNames.isAutoscaler(policy)) {
            return OptionalInt.empty();
        }
        long least = fleet.machinesFor(leastPeak / (double) study.model().step().toSeconds());
        return FleetSize.smallest(least, machines -> {
            KeyStudy resized = new KeyStudy(study.on(fleet.withMachines(machines)), key, work, jobs, predictions);
            return resized.backtest(policy).missedWork() == 0;
        });
    }

    /**
     * The fewest replicas, from the pool's maximum up, that are never late if all of them always run. No scaler does better
     * with as many. It is simulated, since a pool serves the oldest work first and may do so before its step closes.
     */
    OptionalInt replicasNeeded(Pool pool, int steps) {
        return FleetSize.smallest(pool.max(), count -> {
            Pool alwaysOn = new Pool(pool.capacity(), pool.curve(), count, count, pool.startup());
            return backtest(PolicyNames.RACE, alwaysOn, steps).missedWork() == 0;
        });
    }

    /** Whether {@code policy} plans with a forecast here. */
    boolean usesForecast(String policy) {
        return PolicyNames.isOnline(policy) && PolicyKind.fromId(policy).usesForecast() && !lacksPredictedJobs(policy);
    }

    /** On jobs, las and las-trust follow predicted jobs, and can do nothing with a forecast of each step's total. */
    boolean lacksPredictedJobs(String policy) {
        return (policy.equals(PolicyKind.LAS.id()) || policy.equals(PolicyKind.LAS_TRUST.id()))
                && runsAsJobs()
                && predictedJobs().isEmpty();
    }

    /** Whether {@code adaptive} is proved to stay within 1 + γ times the energy of {@code oa} here. */
    boolean boundsRegret() {
        return Parameters.hasNoHardware(study.settings())
                && !study.toleratesShift(PolicyKind.ADAPTIVE.id())
                && jobs.stream().allMatch(job -> job.deadlineSteps() == deadline());
    }

    /** A table whose jobs all have the usual deadline is a plain trace, unless it is predicted job by job. */
    private boolean runsAsJobs() {
        return !jobs.isEmpty()
                && (study.forecast().hasOwnDeadlines()
                        || jobs.stream().anyMatch(job -> job.deadlineSteps() != deadline()));
    }

    private List<Job> predictedJobs() {
        return study.forecast().jobs(key, deadline());
    }

    private int deadline() {
        return study.model().deadlineSteps();
    }
}
