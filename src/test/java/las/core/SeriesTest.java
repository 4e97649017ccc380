package las.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SeriesTest {
    @Property(tries = 60, seed = "23")
    void aSeriesBuiltInAnyOrderEqualsItsArrayToTheLastBit(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = new double[random.nextInt(1, 9000)];
        Series.Builder builder = Series.builder(-7).add(values.length - 8, 0);
        for (int left = random.nextBoolean() ? 5 : 5000; left > 0; left--) {
            int at = random.nextInt(values.length);
            double work = Math.pow(10, random.nextDouble(-3, 9));
            values[at] += work;
            builder.add(at - 7, work);
        }

        Series series = builder.build();

        assertThat(series.toArray()).isEqualTo(values);
        assertThat(series).isEqualTo(Series.of(-7, values));
        assertThat(series.total()).isEqualTo(Arrays.stream(values).sum());
        assertThat(series.peak()).isEqualTo(Arrays.stream(values).max().orElseThrow());
    }

    @Test
    void emptyStepsTakeNextToNoMemory() {
        // As arrays, these would take 80 GB.
        List<Series> held = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            held.add(Series.builder(0).add(0, 1).add(100_000_000, 2).build());
        }

        assertThat(held).allMatch(series -> series.at(100_000_000) == 2 && series.at(5_000_000) == 0);
    }
}
