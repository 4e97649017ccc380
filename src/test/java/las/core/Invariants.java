package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import las.core.internal.offline.JobSet;

/** The promises that every policy keeps, checked apart from the code under test. A failure names the promise and the step. */
final class Invariants {
    private static final double TOLERANCE = 1e-9;

    private Invariants() {}

    static Series check(Settings settings, Series work, List<Prediction> predictions) {
        return check(settings, Cases.jobs(work, settings.deadlineSteps()), predictions);
    }

    /** Runs a {@link Scheduler} and checks every promise. Returns its schedule. */
    static Series check(Settings settings, List<Job> jobs, List<Prediction> predictions) {
        List<Decision> decisions = run(settings, jobs, predictions, false);
        Series schedule = schedule(jobs, decisions);
        checkFeasible(jobs, schedule);
        // The backlog would repair a wrong answer, so the policy's own answer is checked too.
        for (int i = 0; i < decisions.size(); i++) {
            Decision decision = decisions.get(i);
            assertThat(decision.asked())
                    .as("the policy's own answer in step %d", i)
                    .isCloseTo(decision.work(), within(slack(jobs)));
            assertThat(decision.missed()).as("missed work in step %d", i).isZero();
        }
        assertThat(decisions.get(decisions.size() - 1).backlog())
                .as("the last backlog")
                .isZero();
        assertThat(schedule(jobs, run(settings, jobs, predictions, true)))
                .as("restored at every step")
                .isEqualTo(schedule);
        checkOnline(jobs, changed -> schedule(changed, run(settings, changed, predictions, false)));
        return schedule;
    }

    /** Speeds are finite and not negative, and serving the earliest deadline first does all work inside its window. */
    static void checkFeasible(List<Job> jobs, Series schedule) {
        List<Job> byDeadline =
                jobs.stream().sorted(Comparator.comparingLong(Job::endStep)).toList();
        double[] left = byDeadline.stream().mapToDouble(Job::work).toArray();
        for (long step = schedule.firstStep(); step < schedule.endStep(); step++) {
            double room = schedule.at(step);
            assertThat(room).as("the speed in step %d", step).isFinite().isNotNegative();
            for (int i = 0; i < left.length; i++) {
                if (byDeadline.get(i).release() <= step) {
                    double done = Math.min(room, left[i]);
                    left[i] -= done;
                    room -= done;
                }
                if (byDeadline.get(i).endStep() == step + 1) {
                    assertThat(left[i])
                            .as("work left at the deadline of %s", byDeadline.get(i))
                            .isLessThanOrEqualTo(slack(jobs));
                }
            }
            assertThat(room).as("work done before it arrives, in step %d", step).isLessThanOrEqualTo(slack(jobs));
        }
        assertThat(schedule.total())
                .as("all work")
                .isCloseTo(jobs.stream().mapToDouble(Job::work).sum(), within(slack(jobs)));
    }

    /** No command changes when the arrivals after it do. */
    static void checkOnline(List<Job> jobs, Function<List<Job>, Series> policy) {
        Series schedule = policy.apply(jobs);
        long cut = schedule.firstStep() + schedule.length() / 3;
        Series other = policy.apply(jobs.stream()
                .map(job ->
                        job.release() <= cut ? job : new Job(job.release(), job.deadlineSteps(), 7 * job.work() + 100))
                .toList());
        for (long step = schedule.firstStep(); step <= cut; step++) {
            assertThat(other.at(step))
                    .as("step %d, with other arrivals after step %d", step, cut)
                    .isCloseTo(schedule.at(step), within(slack(jobs)));
        }
    }

    private static List<Decision> run(
            Settings settings, List<Job> jobs, List<Prediction> predictions, boolean reloads) {
        JobSet set = new JobSet(jobs);
        Pages store = new Pages();
        Scheduler scheduler = new Scheduler(settings, Cases.KEY);
        predictions.forEach(scheduler::predict);
        List<Decision> decisions = new ArrayList<>();
        for (long step = set.firstStep(); step < set.firstStep() + set.steps(); step++) {
            scheduler = reloads ? store.reload(scheduler, settings) : scheduler;
            decisions.add(scheduler.step(step, set.releasedIn(step)));
        }
        return decisions;
    }

    private static Series schedule(List<Job> jobs, List<Decision> decisions) {
        return Series.wrap(
                new JobSet(jobs).firstStep(),
                decisions.stream().mapToDouble(Decision::work).toArray());
    }

    private static double slack(List<Job> jobs) {
        return TOLERANCE * jobs.stream().mapToDouble(Job::work).max().orElse(0);
    }
}
