package las.core.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import las.core.Backtest;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class OaPlanTest {
    @Property(tries = 200, seed = "23")
    void itRunsAsOaDoesAndItsTotalRisesToOasEnergy(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings = Settings.builder().policy(PolicyKind.OA).build();
        Series work = Series.of(
                0,
                IntStream.range(0, 100)
                        .mapToDouble(step -> random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(3)))
                        .toArray());
        Series oa = Backtest.run(settings, "", work, List.of()).schedule();
        OaPlan plan = new OaPlan();
        double spent = 0;
        double total = 0;
        for (int step = 0; step < work.length(); step++) {
            plan.add(work.at(step), settings.deadlineSteps());
            double speed = plan.take();
            spent += Math.pow(speed, 3);
            double before = total;
            total = spent + plan.energy(later -> Math.pow(later, 3));

            assertThat(speed).isCloseTo(oa.at(step), within(1e-9));
            assertThat(total).isGreaterThanOrEqualTo(before * (1 - 1e-12));
        }
        assertThat(total / oa.energy(3)).isCloseTo(1, within(1e-9));
    }

    @Test
    void workThatIsDueInsideARunGoesOnTopOfItsEarlierSteps() {
        OaPlan plan = new OaPlan();
        plan.add(8, 4);
        plan.add(6, 2);

        assertThat(IntStream.range(0, 5).mapToDouble(step -> plan.take())).containsExactly(5.0, 5.0, 2.0, 2.0, 0.0);
    }
}
