package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneralDeadlinesTest {
    @Property(tries = 300, seed = "7")
    void ydsEqualsTheTautStringOnUniformDeadlines(
            @ForAll @IntRange(min = 1, max = 15) int deadline, @ForAll long seed) {
        Series work = Cases.work(new SplittableRandom(seed), 60);
        List<Job> jobs = Cases.jobs(work, deadline);

        assertThat(Optimum.of(jobs).toArray())
                .containsExactly(Optimum.of(work, deadline).toArray(), within(1e-9 * work.peak()));
        Invariants.checkFeasible(jobs, Optimum.of(work, deadline));
    }

    @Property(tries = 300, seed = "8")
    void ydsEqualsTheTextbookAlgorithm(@ForAll @IntRange(min = 1, max = 25) int count, @ForAll long seed) {
        List<Job> jobs = Cases.jobs(new SplittableRandom(seed), count);

        Series optimum = Optimum.of(jobs);

        Invariants.checkFeasible(jobs, optimum);
        assertThat(optimum.energy(3)).isCloseTo(densestIntervalFirst(jobs), withinPercentage(1e-7));
    }

    private static double densestIntervalFirst(List<Job> jobs) {
        double density = 0;
        long from = 0;
        long to = 0;
        for (Job first : jobs) {
            for (Job last : jobs) {
                double work = jobs.stream()
                        .filter(job -> job.release() >= first.release() && job.endStep() <= last.endStep())
                        .mapToDouble(Job::work)
                        .sum();
                if (work > 0 && work / (double) (last.endStep() - first.release()) > density) {
                    from = first.release();
                    to = last.endStep();
                    density = work / (double) (to - from);
                }
            }
        }
        List<Job> rest = new ArrayList<>();
        for (Job job : jobs) {
            long release = job.release() - Math.max(0, Math.min(job.release(), to) - from);
            long end = job.endStep() - Math.max(0, Math.min(job.endStep(), to) - from);
            if (end > release) {
                rest.add(new Job(release, (int) (end - release), job.work()));
            }
        }
        return density == 0 ? 0 : Math.pow(density, 3) * (double) (to - from) + densestIntervalFirst(rest);
    }

    @Property(tries = 150, seed = "9")
    void aRightPredictionIsFollowedAtLittleCost(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Job> jobs = Cases.jobs(random, 30);
        double epsilon = random.nextDouble(0.05, 3);
        double optimal = Optimum.of(jobs).energy(3);

        assertThat(run(PolicyKind.LAS_TRUST, epsilon, jobs, jobs).energy(3)).isCloseTo(optimal, withinPercentage(1e-6));
        assertThat(run(PolicyKind.LAS, epsilon, jobs, jobs).energy(3)).isLessThanOrEqualTo((1 + epsilon) * optimal);
    }

    @Property(tries = 150, seed = "10")
    void anyPredictionKeepsThePromisesAndTheBounds(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Job> jobs = Cases.jobs(random, 25);
        List<Job> predicted = halfRight(random, jobs);
        double epsilon = random.nextDouble(0.05, 10);
        double delta = Math.min(0.5, 1 - Math.pow(1 + epsilon, -0.25));
        double optimal = Optimum.of(jobs).energy(3) * (1 + 1e-9);

        for (PolicyKind policy : List.of(PolicyKind.LAS_TRUST, PolicyKind.LAS)) {
            Invariants.checkFeasible(jobs, run(policy, epsilon, jobs, predicted));
            Invariants.checkOnline(jobs, changed -> run(policy, epsilon, changed, predicted));
        }
        assertThat(run(PolicyKind.LAS, epsilon, jobs, predicted).energy(3))
                .as("the proved bound, which is at least 6,912 times the optimum")
                .isLessThanOrEqualTo(Math.pow(6 / (delta * delta), 3) / 2 * optimal)
                .as("the worst that these cases have shown")
                .isLessThanOrEqualTo(10 * optimal);
        assertThat(run(PolicyKind.OA, epsilon, jobs, predicted).energy(3)).isLessThanOrEqualTo(27 * optimal);
        assertThat(run(PolicyKind.AVR, epsilon, jobs, predicted).energy(3)).isLessThanOrEqualTo(4 * 27 * optimal);
    }

    /**
     * The figures are measured, not proved. They hold from below too: the algorithm is the paper's, and some faults in it
     * happen to save energy on these cases.
     */
    @ParameterizedTest
    @CsvSource({"0.2, 1.683, 2.515", "1, 1.815, 2.841", "10, 2.587, 5.020"})
    void aHalfRightPredictionCostsWhatWasMeasured(double epsilon, double mean, double worst) {
        checkRatios(mean, worst, random -> {
            List<Job> jobs = Cases.jobs(random, 25);
            return ratio(epsilon, jobs, halfRight(random, jobs));
        });
    }

    /** Each job is predicted to have only its first step to itself. Trusting that costs 11,000 times the optimum. */
    @ParameterizedTest
    @CsvSource({"0.2, 3874, 12540", "1, 164.7, 285.3", "10, 4.834, 6.205"})
    void aPredictionThatSqueezesEveryJobCostsWhatWasMeasured(double epsilon, double mean, double worst) {
        checkRatios(mean, worst, random -> {
            List<Job> jobs = new ArrayList<>();
            List<Job> predicted = new ArrayList<>();
            for (int i = 0; i < 3; i++) {
                Job job = new Job(100L * i + random.nextInt(20), random.nextInt(40, 200), random.nextDouble(1, 100));
                jobs.add(job);
                predicted.addAll(List.of(job, new Job(job.release() + 1, job.deadlineSteps() - 1, 1e6)));
            }
            return ratio(epsilon, jobs, predicted);
        });
    }

    @Test
    void generalRobustifySpreadsAJobThatThePredictionSqueezed() {
        List<Job> jobs = List.of(new Job(0, 1000, 1000));
        List<Job> predicted = List.of(jobs.get(0), new Job(1, 999, 1e9));

        double trusting = run(PolicyKind.LAS_TRUST, 1, jobs, predicted).energy(3);

        assertThat(trusting).isCloseTo(1e9, withinPercentage(1));
        assertThat(run(PolicyKind.LAS, 1, jobs, predicted).energy(3)).isLessThan(trusting / 100);
    }

    private static void checkRatios(double mean, double worst, ToDoubleFunction<SplittableRandom> ratioOfCase) {
        DoubleSummaryStatistics ratios = LongStream.range(0, 100)
                .mapToObj(SplittableRandom::new)
                .mapToDouble(ratioOfCase)
                .summaryStatistics();

        assertThat(ratios.getAverage()).as("the mean ratio").isCloseTo(mean, withinPercentage(0.5));
        assertThat(ratios.getMax()).as("the worst ratio").isCloseTo(worst, withinPercentage(0.5));
    }

    /** About half of {@code jobs}, and ten that never come. */
    private static List<Job> halfRight(SplittableRandom random, List<Job> jobs) {
        List<Job> predicted = new ArrayList<>(Cases.jobs(random, 10));
        jobs.stream().filter(job -> random.nextBoolean()).forEach(predicted::add);
        return predicted;
    }

    private static double ratio(double epsilon, List<Job> jobs, List<Job> predicted) {
        Series schedule = run(PolicyKind.LAS, epsilon, jobs, predicted);
        Invariants.checkFeasible(jobs, schedule);
        return schedule.energy(3) / Optimum.of(jobs).energy(3);
    }

    private static Series run(PolicyKind policy, double epsilon, List<Job> jobs, List<Job> predicted) {
        return Backtest.run(Cases.settings(policy, 20).epsilon(epsilon).build(), Cases.KEY, jobs, List.of(), predicted)
                .schedule();
    }
}
