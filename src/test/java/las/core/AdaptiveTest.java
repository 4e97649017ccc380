package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loose limits on generated traffic of several kinds. They catch a policy that has stopped learning. */
class AdaptiveTest {
    private static final int STEPS = 144 * 14;

    private static Settings.Builder settings(int deadline) {
        return Settings.builder().deadline(Duration.ofMinutes(10L * deadline));
    }

    /** A daily wave under a slowly wandering level. */
    private static Series traffic(long seed, int phase) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] level = {0};
        return Series.of(
                0,
                IntStream.range(phase, phase + STEPS)
                        .mapToDouble(step -> {
                            level[0] = 0.98 * level[0] + 0.04 * random.nextGaussian();
                            return Math.exp(level[0])
                                    * (100 + 80 * Math.sin(step * 2 * Math.PI / 144))
                                    * random.nextDouble(0.8, 1.2);
                        })
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 6, 20, 60})
    void withOnlyARequestLogItClosesMostOfOasGap(int deadline) {
        Series work = traffic(deadline, 0);
        double oa = Cases.ratio(settings(deadline).policy(PolicyKind.OA).build(), work, List.of());

        assertThat(Cases.ratio(settings(deadline).build(), work, List.of())).isLessThan(1 + 0.6 * (oa - 1));
        assertThat(Cases.ratio(settings(deadline).seasonal(false).build(), work, List.of()))
                .isLessThan(oa);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.8, 4})
    void aForecastOfTheRightShapeIsNearlyOptimalEvenAtAnotherScale(double scale) {
        Series work = traffic(1, 0);
        Series forecast = Series.of(
                0,
                LongStream.range(0, STEPS + 200)
                        .mapToDouble(step -> scale * work.at(step))
                        .toArray());

        assertThat(Cases.ratio(settings(20).build(), work, Cases.known(forecast)))
                .isLessThan(1.02);
    }

    @Test
    void aForecastThatGoesBadIsDistrusted() {
        Series work = traffic(1, 0);
        Series opposite = traffic(2, 72);
        Series forecast = Series.of(
                0,
                LongStream.range(0, STEPS)
                        .mapToDouble(step -> (step < STEPS / 2 ? work : opposite).at(step))
                        .toArray());

        assertThat(Cases.ratio(settings(20).build(), work, Cases.known(forecast)))
                .isLessThan(Cases.ratio(settings(20).policy(PolicyKind.OA).build(), work, List.of()));
    }

    @Test
    void aShortVisitIsNotTakenForAStream() {
        Series work = Series.of(0, 5, 9, 7);

        assertThat(Cases.ratio(settings(20).build(), work, List.of()))
                .isLessThan(
                        1.05 * Cases.ratio(settings(20).policy(PolicyKind.OA).build(), work, List.of()));
    }

    @Test
    void aBurstIsNotTakenForANewLevel() {
        Series work = Series.of(
                0,
                IntStream.range(0, 400)
                        .mapToDouble(step -> step == 300 ? 20_000 : 10)
                        .toArray());

        assertThat(Cases.ratio(settings(20).seasonal(false).build(), work, List.of()))
                .isLessThan(1.05);
    }

    @Test
    void theUnitOfWorkDoesNotMatter() {
        Series work = traffic(3, 0);
        Series inBytes = Series.of(
                0, Arrays.stream(work.toArray()).map(value -> value * 0x1p40).toArray());

        assertThat(Cases.ratio(settings(20).build(), inBytes, List.of()))
                .isCloseTo(Cases.ratio(settings(20).build(), work, List.of()), within(1e-9));
    }
}
