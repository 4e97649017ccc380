package las.core.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import las.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeasonsTest {
    private static final Settings TEN_MINUTES = Settings.builder().build();

    private static double[] forecastAfter(Settings settings, long from, long to, int steps, LongToDoubleFunction work) {
        Seasons seasons = new Seasons(settings);
        LongStream.range(from, to).forEach(step -> seasons.observe(step, work.applyAsDouble(step)));
        double[] forecast = new double[steps];
        seasons.fill(to, forecast);
        return forecast;
    }

    private static double wave(long step) {
        return 100 + 60 * Math.sin(step * 2 * Math.PI / 144);
    }

    @Test
    void aTimeOfDayThatWasNeverSeenIsUnknown() {
        double[] forecast = forecastAfter(TEN_MINUTES, 0, 100, 50, step -> 7);

        assertThat(forecast[43]).isNaN();
        assertThat(forecast[44]).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({"0, 1000", "2, 1000", "5, 1000", "0, 0", "5, 0"})
    void oneSpikeOrOutageLeavesLittleTrace(int day, double factor) {
        double[] forecast = forecastAfter(
                TEN_MINUTES, 0, 6 * 144, 2 * 144, step -> wave(step) * (step / 12 == day * 12L + 3 ? factor : 1));

        for (int step = 0; step < forecast.length; step++) {
            assertThat(forecast[step]).isBetween((day == 0 && step >= 144 ? 0.3 : 0.8) * wave(step), 5 * wave(step));
        }
    }

    @Test
    void quietWeekendsAreLearnt() {
        LongToDoubleFunction week = step -> wave(step) * (step / 144 % 7 >= 5 ? 0.1 : 1);

        assertThat(forecastAfter(TEN_MINUTES, 0, 33 * 144, 1, week)[0]).isCloseTo(10, within(10.0));
        assertThat(forecastAfter(TEN_MINUTES, 0, 35 * 144, 1, week)[0]).isCloseTo(100, within(15.0));
    }

    @ParameterizedTest
    @CsvSource({
        "2024-03-31T00:00+01:00, 10",
        "2024-10-27T00:00+02:00, 10",
        "2024-03-31T00:00+01:00, 1",
        "2024-10-27T00:00+02:00, 60"
    })
    void aDailyPeakKeepsItsLocalTimeWhenTheClocksChange(ZonedDateTime midnight, int minutes) {
        ZoneId paris = ZoneId.of("Europe/Paris");
        Settings settings = Settings.builder()
                .zone(paris)
                .step(Duration.ofMinutes(minutes))
                .deadline(Duration.ofHours(2))
                .build();
        LongToDoubleFunction atNine =
                step -> settings.startOf(step).atZone(paris).getHour() == 9 ? 100 : 0;
        long now = settings.stepOf(midnight.toInstant());
        int day = 1440 / minutes;

        double[] forecast = forecastAfter(settings, now - 4L * day, now, day, atNine);

        for (int lead = 0; lead < day; lead++) {
            assertThat(forecast[lead] > 50)
                    .as("at %s", settings.startOf(now + lead))
                    .isEqualTo(atNine.applyAsDouble(now + lead) > 0);
        }
    }
}
