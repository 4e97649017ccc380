package las.core.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ShiftedErrorTest {
    @Test
    void errEtaForgivesAShiftWithinItsReachOnly() {
        double[] real = {0, 0, 0, 6, 0};

        assertThat(ShiftedError.of(real, new double[] {0, 0, 6, 0, 0}, 1, 3)).isCloseTo(0, within(1e-9));
        assertThat(ShiftedError.of(real, new double[] {0, 6, 0, 0, 0}, 1, 3)).isCloseTo(216 + 3 * 8, within(1e-9));
    }

    /** Coordinate descent on the definition itself: the amounts moved from each step to each other. */
    @Property(tries = 200, seed = "12")
    void errEtaEqualsADirectMinimisation(@ForAll @IntRange(min = 1, max = 3) int shift, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int n = random.nextInt(1, 10);
        double[] real = random.doubles(n)
                .map(value -> value < 0.4 ? 0 : Math.floor(20 * value * value))
                .toArray();
        double[] forecast = random.doubles(n)
                .map(value -> value < 0.4 ? 0 : 20 * value * value)
                .toArray();
        double[] moved = forecast.clone();
        double[][] flow = new double[n][n];
        IntStream.range(0, n).forEach(i -> flow[i][i] = forecast[i]);
        for (int round = 0; round < 20_000; round++) {
            int source = random.nextInt(n);
            int from = random.nextInt(Math.max(0, source - shift), Math.min(n, source + shift + 1));
            int to = random.nextInt(Math.max(0, source - shift), Math.min(n, source + shift + 1));
            double amount =
                    Math.min(flow[source][from], Math.max(0, (moved[from] - real[from] - moved[to] + real[to]) / 2));
            flow[source][from] -= amount;
            flow[source][to] += amount;
            moved[from] -= amount;
            moved[to] += amount;
        }
        double direct = IntStream.range(0, n)
                .mapToDouble(i -> Math.pow(Math.abs(moved[i] - real[i]), 3))
                .sum();

        assertThat(ShiftedError.of(real, forecast, shift, 3)).isCloseTo(direct, within(1e-6 * (1 + direct)));
    }
}
