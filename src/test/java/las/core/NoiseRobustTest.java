package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseRobustTest {
    @Test
    void thePapersWorkedExample() {
        Settings settings = Cases.settings(PolicyKind.ASAP, 4)
                .shiftTolerance(0.25)
                .shiftSlack(0)
                .seasonal(false)
                .build();

        Series schedule =
                Invariants.check(settings, Series.of(0, 1, 0, 1, 2, 2, 0), Cases.known(Series.of(0, 3, 0, 2, 2, 0, 0)));

        // asap does at once what it is handed, so this is w_online, one step late.
        assertThat(schedule.toArray())
                .containsExactly(new double[] {0, 1, 0, 2, 2 + 1.0 / 3, 1.0 / 3, 1.0 / 3, 0, 0}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void aForecastThatIsOneStepOffCostsFarLess(int off) {
        // Small jobs before each burst should run ahead of it, which takes knowing the burst for what it is.
        LongToDoubleFunction pattern =
                step -> Math.floorMod(step, 400) >= 100 && Math.floorMod(step, 400) < 260 && step % 4 == 0 ? 100 : 0;
        Series work =
                Series.of(0, LongStream.range(0, 1200).mapToDouble(pattern).toArray());
        List<Prediction> shifted = Cases.known(Series.of(
                0,
                LongStream.range(0, 1200)
                        .map(step -> step + off)
                        .mapToDouble(pattern)
                        .toArray()));
        Settings.Builder settings =
                Cases.settings(PolicyKind.LAS, 100).epsilon(0.01).seasonal(false);

        double without = Cases.ratio(settings.build(), work, shifted);
        double with = Cases.ratio(settings.shiftTolerance(0.01).shiftSlack(0.01).build(), work, shifted);

        assertThat(without).isGreaterThan(1.5);
        assertThat(with).isLessThan(1.05);
    }

    /** The paper's lemma, with the constant from its proof: the inner instance fits in (1 − 4η)D. */
    @Property(tries = 200, seed = "11")
    void wrappingKeepsAPolicyCompetitive(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings =
                Cases.settings(PolicyKind.AVR, 20).shiftTolerance(0.1).build();
        Series work = Cases.work(random, 80);

        assertThat(Cases.energy(settings, work, Cases.known(Cases.work(random, 80))))
                .isLessThanOrEqualTo(8 / Math.pow(1 - 4 * 0.1, 2) * Cases.optimalEnergy(settings, work));
    }
}
