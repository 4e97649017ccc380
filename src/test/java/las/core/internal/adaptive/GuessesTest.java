package las.core.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GuessesTest {
    @Test
    void thePlanMixesTheSameGuessesThatAreScored() {
        double[] weights = new SplittableRandom(1).doubles(Guesses.COUNT).toArray();
        double[] forecast = {0, 7, Double.NaN, 3, Double.NaN};
        double[] planned = forecast.clone();
        Guesses guesses = new Guesses(new Guesses.Fades(0.5, 0.9), 10, 14, 1.2, 0.7);

        guesses.accumulate(weights, planned);

        double[] guessed = new double[Guesses.COUNT];
        for (int lead = 1; lead < forecast.length; lead++) {
            guesses.next(forecast[lead], guessed);
            double mixed = IntStream.range(0, Guesses.COUNT)
                    .mapToDouble(i -> weights[i] * guessed[i])
                    .sum();
            assertThat(planned[lead] - planned[lead - 1]).isCloseTo(mixed, within(1e-12));
        }
    }
}
