package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class ForecastErrorsTest {
    private static final Settings SETTINGS =
            Cases.settings(PolicyKind.LAS, 4).seasonal(false).build();

    @Test
    void errLeavesOutStepsWithNoForecast() {
        ForecastErrors errors =
                new ForecastErrors(SETTINGS, Series.of(0, 9, 1, 5), Cases.known(Series.of(1, 3, 4)), 0, 0.5);

        assertThat(errors.coveredSteps()).isEqualTo(2);
        assertThat(errors.expected(0)).isEmpty();
        assertThat(errors.err()).isEqualTo(8 + 1);
        assertThat(errors.shifted()).isCloseTo(9, within(1e-9));
    }

    @Test
    void errLambdaWeighsTheForecastHeldAtEachStep() {
        List<Prediction> updates = List.of(
                new Prediction(SETTINGS.startOf(0), Series.of(1, 1, 2)),
                new Prediction(SETTINGS.startOf(1), Series.of(2, 3)));

        ForecastErrors errors = new ForecastErrors(SETTINGS, Series.of(0, 0, 0, 0), updates, 0, 0.5);

        assertThat(errors.evolving()).isEqualTo(0.5 * 1 + 0.25 * 8 + 0.5 * 27);
    }
}
