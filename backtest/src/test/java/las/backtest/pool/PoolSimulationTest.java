package las.backtest.pool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import las.core.Job;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import las.core.internal.hardware.Pool;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Steps last a minute, and a replica does 60 units in one. */
class PoolSimulationTest {
    private static Pool pool(int min, int max, int startupSeconds) {
        return new Pool(1, Optional.empty(), min, max, Duration.ofSeconds(startupSeconds));
    }

    private static Workload load(int deadline, double... work) {
        Series series = Series.of(0, work);
        return new Workload(
                0, work.length + deadline - 1, 60_000, step -> List.of(new Job(step, deadline, series.at(step))));
    }

    private static PoolRun run(Workload load, Pool pool, Scaler scaler) {
        return new PoolSimulation(load, pool, scaler).run(OptionalDouble.empty());
    }

    private static PoolRun asked(Workload load, Pool pool, int... counts) {
        return run(load, pool, (Scaler.ByStep) (step, arrivals, seen) -> counts[(int) step]);
    }

    private static double[] steady(int steps, double work) {
        return IntStream.range(0, steps).mapToDouble(step -> work).toArray();
    }

    @Test
    void aReplicaIsPaidForAtOnceWorksAfterItsStartUpAndStopsAtOnce() {
        PoolRun run = asked(load(3, 180), pool(0, 5, 30), 2, 1, 2);

        assertThat(run.schedule().toArray()).containsExactly(new double[] {60, 60, 60}, within(1e-9));
        assertThat(run.use()).isEqualTo(new PoolUse(5 / 60.0, 2, 3, OptionalDouble.empty()));
        assertThat(run.lateWork()).isZero();
        // The last unit arrives at 60 s. One replica does 30 units from 180 s, and two do the last 30 by 225 s.
        assertThat(run.waits().summary().longest()).isCloseTo(165, within(1e-9));
    }

    @Test
    void workThatIsLeftIsLateAndStillPaidFor() {
        PoolRun run = asked(load(2, 300), pool(0, 1, 0), 1, 1);

        assertThat(run.lateWork()).isCloseTo(180, within(1e-9));
        assertThat(run.unfinishedWork()).isCloseTo(180, within(1e-9));
        assertThat(run.use().replicaHours()).isCloseTo(5 / 60.0, within(1e-12));
    }

    @Test
    void hpaSettlesNearEightyPercentAndFallsFiveMinutesAfterTheLoad() {
        double[] counts = new PoolBacktest(load(12, steady(40, 60 * 20)), pool(0, 100, 0))
                .hpa()
                .replicas()
                .toArray();

        assertThat(20 / counts[39]).isBetween(0.72, 0.88);
        assertThat(counts[43]).isEqualTo(counts[39]);
        assertThat(counts[45]).isEqualTo(1);
    }

    @Test
    void kedaHoldsOneThresholdOfLagForEachReplicaAndReturnsToZero() {
        Pool pool = pool(0, 100, 0);

        PoolRun run = run(load(60, steady(200, 60 * 10)), pool, new Keda(pool, 300));

        assertThat(run.waits().summary().median()).isCloseTo(300, within(40.0));
        assertThat(run.replicas().at(199)).isEqualTo(10);
        assertThat(run.replicas().at(258)).isZero();
    }

    @Test
    void kedaIsTunedToTheEdgeOfBeingLate() {
        Pool pool = pool(0, 100, 60);
        Workload load = load(10, new SplittableRandom(1).doubles(200, 0, 1200).toArray());

        PoolRun tuned = new PoolBacktest(load, pool).keda(600);

        assertThat(tuned.lateWork()).isZero();
        assertThat(run(load, pool, new Keda(pool, tuned.use().lagThreshold().orElseThrow() + 6))
                        .lateWork())
                .isPositive();
    }

    @Property(tries = 200, seed = "31")
    void withRoomInThePoolNoPolicyIsLate(@ForAll PolicyKind policy, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int deadline = random.nextInt(1, 12);
        double scale = Math.pow(10, random.nextDouble(0, 4));
        int busy = random.nextInt(1, 6);
        double[] work = new double[60];
        Arrays.setAll(work, step -> random.nextInt(busy) == 0 ? random.nextDouble(scale) : 0);
        Pool pool = pool(random.nextInt(3), 100_000, 15 * random.nextInt(4 * deadline));
        Settings settings = pool.applyTo(Settings.builder()
                .policy(policy)
                .step(Duration.ofMinutes(1))
                .deadline(Duration.ofMinutes(deadline))
                .build());

        PoolRun run = new PoolBacktest(load(deadline, work), pool).scheduled(settings, "key", List.of());

        assertThat(run.lateWork()).isZero();
        assertThat(run.waits().summary().longest()).isLessThanOrEqualTo(60 * (deadline + 1) + 1e-6);
        assertThat(run.schedule().total()).isCloseTo(Arrays.stream(work).sum(), within(1e-6 * scale));
        assertThat(Arrays.stream(run.replicas().toArray())).allMatch(count -> count >= pool.min());
        assertThat(run.use().replicaHours()).isCloseTo(run.replicas().total() / 60, within(1e-6));
    }
}
