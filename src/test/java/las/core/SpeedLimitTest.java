package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import las.core.internal.policy.Parameters;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SpeedLimitTest {
    private static Settings limited(PolicyKind policy, int deadline, double workPerStep) {
        return Cases.settings(policy, deadline).maxSpeed(workPerStep / 3600).build();
    }

    @Test
    void overdueWorkIsServedFirstAndCountedOnce() {
        Scheduler scheduler = new Scheduler(limited(PolicyKind.AVR, 2, 3), Cases.KEY);

        List<Decision> steps = IntStream.range(0, 6)
                .mapToObj(step -> scheduler.step(step, step == 0 ? 13 : step == 3 ? 1 : 0))
                .toList();

        assertThat(steps.stream().mapToDouble(Decision::work).toArray())
                .containsExactly(new double[] {3, 3, 3, 3, 2, 0}, within(1e-12));
        assertThat(steps.stream().mapToDouble(Decision::missed).toArray())
                .containsExactly(new double[] {0, 7, 0, 0, 0, 0}, within(1e-12));
        assertThat(steps).extracting(Decision::limited).containsExactly(true, true, true, true, false, false);
    }

    @Property(tries = 400, seed = "14")
    void noPolicyExceedsTheLimitOrLosesWork(@ForAll PolicyKind policy, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Series work = Cases.work(random, 40);
        Settings settings = limited(policy, 5, (0.01 + Optimum.of(work, 5).peak()) * random.nextDouble(0.2, 1.5));
        Scheduler scheduler = new Scheduler(settings, Cases.KEY);
        Cases.updates(random, settings, 40).forEach(scheduler::predict);
        Pages store = new Pages();
        double done = 0;
        double due = 0;
        for (long step = 0; step < 44 || scheduler.backlog() > 0; step++) {
            scheduler = store.reload(scheduler, settings);
            Decision decision = scheduler.step(step, work.at(step));
            done += decision.work();
            due += work.at(step - 4);

            assertThat(decision.work()).isLessThanOrEqualTo(Parameters.maxWork(settings));
            assertThat(decision.missed())
                    .isCloseTo(Math.min(work.at(step - 4), Math.max(0, due - done)), within(1e-9 * work.peak()));
            assertThat(decision.missed() == 0 || decision.limited()).isTrue();
        }
        assertThat(done).isCloseTo(work.total(), within(1e-9 * work.peak()));
    }

    @Test
    void adaptiveWorksAheadOfAPeakThatItForesees() {
        Series work = Series.of(
                0,
                IntStream.range(0, 120)
                        .mapToDouble(step -> step >= 60 && step < 70 ? 200 : 50)
                        .toArray());
        double limit = 1.03 * Optimum.of(work, 10).peak();

        assertThat(Backtest.run(limited(PolicyKind.OA, 10, limit), Cases.KEY, work, List.of())
                        .missedWork())
                .isGreaterThan(100);
        assertThat(Backtest.run(limited(PolicyKind.ADAPTIVE, 10, limit), Cases.KEY, work, Cases.known(work))
                        .missedWork())
                .isZero();
    }

    @Test
    void theOptimumIsCutLikeAnyOther() {
        Backtest cut = Backtest.optimal(limited(PolicyKind.AVR, 2, 3), Series.of(0, 10));

        assertThat(cut.schedule().toArray()).containsExactly(new double[] {3, 3}, within(1e-12));
        assertThat(cut.unfinishedWork()).isCloseTo(4, within(1e-12)).isEqualTo(cut.missedWork());
    }
}
