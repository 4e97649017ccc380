package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which a report could easily mislead. */
class HonestFiguresTest {
    @TempDir
    Path directory;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    private Path table(String name, String header, int rows, IntFunction<String> row) throws IOException {
        return file(
                name, header + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", "\n", "\n")));
    }

    private static String time(int step) {
        return Instant.ofEpochSecond(1_704_067_200L + 600L * step).toString();
    }

    private static long daily(int step) {
        return Math.round(100 + 80 * Math.sin(step * Math.PI / 72));
    }

    @Test
    void thePageOpensWithThePeakAndCallsTheEnergyAModel() throws IOException {
        Path page = directory.resolve("page.html");

        Las.run("backtest", file("work.csv", "1\n2\n"), "--deadline", "20m", "--policy", "avr", "--report", page);

        ReportPage seen = ReportPage.read(page);
        assertThat(seen.headline())
                .isEqualTo("avr peaks at 1.5 a step, 25.0% below the 2 of serving work as it arrives, and misses no"
                        + " deadline.");
        assertThat(seen.cards())
                .containsExactly(
                        "Peak speed: -25.0% (1.5 a step, where up to 2 arrive)",
                        "Missed work: 0 (of 3)",
                        "Model energy: -50.0% (against asap, if power were speed^3)",
                        "From the optimum: +50.0% (model energy, against perfect foresight)");
    }

    @Test
    void workThatIsLeftAtTheEndIsChargedAndTheHeadlineSaysThatItIsLate() throws IOException {
        Path surge = table("surge.csv", "work", 210, step -> step < 200 ? "100" : "2500");
        Path page = directory.resolve("page.html");

        JsonNode policies = Las.run(
                        "backtest",
                        surge,
                        "--max-speed",
                        "500/step",
                        "--policy",
                        "asap,opt,avr,adaptive",
                        "--json",
                        "--schedule",
                        "--report",
                        page)
                .json()
                .get("policies");

        assertThat(policies.at("/asap/energy").asDouble())
                .isCloseTo(200 * Math.pow(100, 3) + 50 * Math.pow(500, 3), withinPercentage(1e-9));
        assertThat(policies.at("/asap/unfinishedWork").asDouble()).isCloseTo(10_500, within(1e-6));
        assertThat(policies.at("/asap/schedule")).hasSize(229);
        assertThat(policies.at("/opt/ratio").asDouble()).isEqualTo(1);
        policies.forEach(policy -> assertThat(policy.get("ratio").asDouble()).isGreaterThan(1 - 1e-9));
        ReportPage seen = ReportPage.read(page);
        assertThat(seen.headline()).startsWith("avr misses the deadline of ");
        assertThat(seen.cards().get(0)).startsWith("Peak speed: too low");
        assertThat(seen.firstScreen())
                .contains("that takes a limit of 862.1 a step")
                .doesNotContain("err", "e+");
    }

    @Test
    void aReportSaysWhenRunningFlatOutWouldHaveMissedNothing() throws IOException {
        Path work = file("work.csv", "4\n4\n0\n");

        String out = Las.run("backtest", work, "--deadline", "20m", "--policy", "avr", "--max-speed", "2.7/step")
                .out();

        assertThat(out)
                .startsWith("avr misses the deadline of 7.5% of the work")
                .contains("Running flat out (asap) would have missed nothing.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "previous-day"})
    void aColumnOfEqualDeadlinesLeavesTheForecastOn(String forecast) throws IOException {
        Path plain = table("plain.csv", "time,work", 600, step -> time(step) + "," + daily(step));
        Path dated = table(
                "dated.csv", "time,work,deadline", 600, step -> time(step) + "," + daily(step) + "," + time(step + 12));
        List<String> options = List.of("--policy", "las,las-trust", "--forecast", forecast, "--json");

        assertThat(Las.run("backtest", dated, options).json().get("policies"))
                .isEqualTo(Las.run("backtest", plain, options, "--deadline", "2h")
                        .json()
                        .get("policies"));
    }

    @Test
    void aForecastThatCannotBeUsedIsNamedAndNotScored() throws IOException {
        Path jobs = table(
                "jobs.csv",
                "release,deadline,work",
                400,
                step -> step + "," + (step + 5 + step % 7) + "," + daily(step));

        JsonNode report = Las.run("backtest", jobs, "--policy", "las", "--forecast", "previous-day", "--json")
                .json();

        assertThat(report.has("forecastError")).isFalse();
        assertThat(report.findValuesAsText("text")).anyMatch(text -> text.startsWith("las ran with no forecast"));
        assertThat(Las.run("backtest", jobs, "--policy", "las").out()).contains("las ran with no forecast");
    }

    @Test
    void theOrderOfAForecastsRowsDoesNotMatter() throws IOException {
        Random random = new Random(1);
        List<String> rows = new ArrayList<>();
        for (int row = 0; row < 600; row++) {
            int release = random.nextInt(30);
            rows.add(release + "," + (release + 2 + 9 * random.nextInt(2)) + "," + random.nextDouble());
        }
        Path jobs = table("jobs.csv", "release,deadline,work", rows.size(), rows::get);
        Collections.shuffle(rows, random);
        Path shuffled = table("shuffled.csv", "release,deadline,work", rows.size(), rows::get);

        JsonNode report = Las.run("backtest", jobs, "--policy", "las-trust", "--forecast", shuffled, "--json")
                .json();

        assertThat(report.at("/policies/las-trust/ratio").asDouble()).isCloseTo(1, within(1e-6));
    }

    @Test
    void aDeadlineThatNoJobHasMovesNothing() throws IOException {
        Path jobs = table(
                "jobs.csv",
                "release,deadline,work",
                400,
                step -> step + "," + (step + 5 + step % 7) + "," + daily(step));

        JsonNode report =
                Las.run("backtest", jobs, "--deadline", "10m", "--json").json();

        assertThat(report)
                .isEqualTo(
                        Las.run("backtest", jobs, "--deadline", "2d", "--json").json());
        assertThat(report.at("/policies/adaptive/ratio").asDouble()).isLessThan(1.1);
    }

    @Test
    void namingAsapLeavesTheBaselineAlone() throws IOException {
        Path work = table("work.csv", "work", 300, step -> String.valueOf(daily(step) * (step % 5)));
        List<Object> options = List.of("backtest", work, "--shift-tolerance", "0.2", "--policy");

        assertThat(Las.run(options, "adaptive,asap").out())
                .contains("\nasap ")
                .isEqualTo(Las.run(options, "adaptive").out());
    }

    @Test
    void manyShortKeysInALongTraceGetTheWarning() throws IOException {
        Path keys = table("keys.csv", "step,key,work", 500, step -> step + ",k" + step / 5 + ",3");

        assertThat(Las.run("backtest", keys, "--key-field", "key").out())
                .contains("100 of 100 keys, with 100.0% of the work, span only a few deadlines");
    }

    @Test
    void whatTheReaderDoubtsIsInEveryReport() throws IOException {
        Path gap = table("gap.csv", "time,count", 600, step -> time(step < 300 ? step : step + 288) + ",50");
        Path page = directory.resolve("page.html");

        JsonNode note =
                Las.run("backtest", gap, "--json", "--report", page).json().at("/notes/0");

        assertThat(note.get("kind").asText()).isEqualTo("doubt");
        assertThat(ReportPage.read(page).firstScreen())
                .contains("Note: " + note.get("text").asText());
        assertThat(Las.run("backtest", gap).out())
                .contains("Note: " + note.get("text").asText());
    }
}
