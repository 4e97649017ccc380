package las.traces;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import las.core.Prediction;
import las.core.Series;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastsTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"10, 1", "60, 1", "7, 1", "1440, 1", "60, 7"})
    void aRepeatedSeasonComesFromThePastOnly(int minutes, int days) {
        Duration step = Duration.ofMinutes(minutes);
        long season = Math.round(days * 1440.0 / minutes);
        // Each step's work is its own number, which shows where a prediction came from.
        Series work = Series.of(
                100, LongStream.range(100, 100 + 4 * season).asDoubleStream().toArray());

        List<Prediction> updates = Forecasts.previousSeason(work, step, ZoneOffset.UTC, days);

        long next = 100 + season;
        for (Prediction update : updates) {
            assertThat(update.work().firstStep()).isEqualTo(next);
            assertThat(update.work().peak())
                    .isLessThan((double) update.issuedAt().getEpochSecond() / step.toSeconds());
            assertThat(update.work().at(next)).isEqualTo((double) (next - season));
            next = update.work().endStep();
        }
        assertThat(next).isGreaterThanOrEqualTo(work.endStep());
    }

    @Test
    void theDayBeforeIsByLocalTime() {
        long saturdayNoon = Instant.parse("2024-03-30T11:00:00Z").getEpochSecond() / 3600;
        Series work =
                Series.of(saturdayNoon, LongStream.range(0, 60).asDoubleStream().toArray());

        Series first = Forecasts.previousSeason(work, Duration.ofHours(1), ZoneId.of("Europe/Paris"), 1)
                .get(0)
                .work();

        assertThat(first).isEqualTo(Series.of(saturdayNoon + 23, 0));
    }

    @Test
    void aFilesGapsAreUnknownAndItsCoarseRowsAreSharedOut() throws IOException {
        assertThat(fromFile("step,work\n0,1\n1,0\n4,2\n")).containsExactly(Series.of(0, 1, 0), Series.of(4, 2));
        assertThat(fromFile("step,work\n0,2\n2,4\n4,6\n")).containsExactly(Series.of(0, 1, 1, 2, 2, 3, 3));
        assertThat(fromFile("step,work\n0,2\n2,4\n6,6\n"))
                .containsExactly(Series.of(0, 1, 1, 2, 2), Series.of(6, 3, 3));
    }

    private List<Series> fromFile(String text) throws IOException {
        Path file = Files.writeString(directory.resolve("forecast.csv"), text);
        Trace trace =
                Trace.read(List.of(file.toString()), ReadOptions.defaults(Duration.ofMinutes(10)), false, note -> {});
        return Forecasts.fromFile(trace, "default", Instant.EPOCH, 0).stream()
                .map(Prediction::work)
                .toList();
    }
}
