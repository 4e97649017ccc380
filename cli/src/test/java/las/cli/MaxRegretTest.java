package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A report states the bound of {@code --max-regret} exactly where it is proved. */
class MaxRegretTest {
    @TempDir
    Path directory;

    private Las.Result backtest(String work, Object... options) throws IOException {
        Path file = Files.writeString(directory.resolve("work.csv"), work);
        return Las.run(Stream.concat(Stream.of("backtest", file, "--deadline", "400m"), Stream.of(options))
                .toArray());
    }

    @Test
    void theFlagBoundsAWrongForecastAndTheReportSaysHowFar() throws IOException {
        String work = "7\n0\n0\n900\n";
        Path forecast = Files.writeString(directory.resolve("forecast.csv"), work + "900\n".repeat(400));

        JsonNode json = backtest(work, "--forecast", forecast, "--max-regret", 0.1, "--policy", "adaptive,oa", "--json")
                .json();

        assertThat(json.get("maxRegret").asDouble()).isEqualTo(0.1);
        assertThat(json.at("/policies/adaptive/energy").asDouble()
                        / json.at("/policies/oa/energy").asDouble())
                .isLessThanOrEqualTo(1.1);
        assertThat(backtest(work).out()).contains("at most 1.25 times oa's (--max-regret 0.25)");
        assertThat(backtest(work, "--forecast", forecast).out()).contains("at most 26 times oa's (--max-regret 25)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--max-speed=9", "--capacity=9", "--shift-tolerance=0.1", "--policy=avr"})
    void noBoundIsClaimedOutsideThePapersModel(String option) throws IOException {
        assertThat(backtest("7\n9\n", option).out()).doesNotContain("--max-regret");
        assertThat(backtest("7\n9\n", option, "--json").json().has("maxRegret")).isFalse();
        assertThat(backtest("7\n9\n", option, "--max-regret=1").out()).contains("--max-regret promises nothing here");
    }

    @Test
    void noBoundIsClaimedForOwnDeadlines() throws IOException {
        Path jobs = Files.writeString(
                directory.resolve("jobs.csv"),
                "time,work,deadline\n2024-01-01T00:00:00Z,5,60m\n2024-01-01T00:10:00Z,7,20m\n");

        assertThat(Las.run("backtest", jobs, "--max-regret=1").out())
                .contains("Jobs have their own deadlines", "--max-regret promises nothing here");
    }
}
