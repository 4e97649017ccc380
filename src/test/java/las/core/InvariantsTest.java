package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InvariantsTest {
    @Property(tries = 900, seed = "1")
    void everyPolicyKeepsItsPromises(
            @ForAll PolicyKind policy, @ForAll @IntRange(min = 1, max = 12) int deadline, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings = Cases.settings(policy, deadline)
                .alpha(random.nextDouble(1.1, 6))
                .epsilon(Math.pow(10, random.nextDouble(-9, 2)))
                .splitK(random.nextInt(1, 4))
                .shiftTolerance(deadline >= 4 && random.nextInt(3) == 0 ? 0.25 : 0)
                .build();
        int steps = random.nextInt(1, 80);
        Series work = Cases.work(random, steps);

        Series schedule = Invariants.check(settings, work, Cases.updates(random, settings, steps));

        assertThat(schedule.energy(settings.alpha()))
                .isGreaterThanOrEqualTo(Cases.optimalEnergy(settings, work) * (1 - 1e-9));
    }

    @Property(tries = 200, seed = "2")
    void ownDeadlinesAreKept(@ForAll PolicyKind policy, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings =
                Cases.settings(policy, 20).maxRegret(random.nextInt(3) * 0.25).build();
        List<Job> jobs = Cases.jobs(random, 25);
        if (policy.honoursOwnDeadlines()) {
            Invariants.check(settings, jobs, Cases.updates(random, settings, 30));
        } else {
            assertThatThrownBy(() -> Invariants.check(settings, jobs, List.of()))
                    .hasMessageContaining("cannot honour a deadline");
        }
    }

    @ParameterizedTest
    @EnumSource(PolicyKind.class)
    void anIdleGapStaysAtExactlyZero(PolicyKind policy) {
        Series work = Series.of(-3, 0.1, 0.7, 0, 0, 0, 0, 0, 0, 1e9, 0.3, 0, 0, 0, 0);

        Series schedule = Invariants.check(Cases.settings(policy, 3).build(), work, Cases.known(work));

        assertThat(LongStream.of(1, 2, 3, 4, 9, 10).mapToDouble(schedule::at)).containsOnly(0.0);
    }

    @Test
    void theCheckerCatchesEachKindOfFault() {
        List<Job> jobs = List.of(new Job(0, 2, 4), new Job(1, 2, 2));

        assertThatThrownBy(() -> Invariants.checkFeasible(jobs, Series.of(0, 5, 1, 0)))
                .hasMessageContaining("before it arrives");
        assertThatThrownBy(() -> Invariants.checkFeasible(jobs, Series.of(0, 1, 2, 3)))
                .hasMessageContaining("at the deadline");
        assertThatThrownBy(() -> Invariants.checkFeasible(jobs, Series.of(0, 2, 2)))
                .hasMessageContaining("all work");
        assertThatThrownBy(() -> Invariants.checkFeasible(jobs, Series.wrap(0, new double[] {Double.NaN})))
                .hasMessageContaining("the speed");
        assertThatThrownBy(() -> Invariants.checkOnline(Cases.jobs(Series.of(0, 9, 9, 9, 9, 9, 9), 6), Optimum::of))
                .hasMessageContaining("other arrivals");
    }
}
