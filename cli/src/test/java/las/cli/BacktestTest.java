package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BacktestTest {
    @TempDir
    Path directory;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    @Test
    void theJsonHasTheFieldsOfTheContract() throws IOException {
        Las.Result result = Las.run(
                "backtest",
                file("work.csv", "1\n2\nx\n"),
                "--deadline",
                "20m",
                "--policy",
                "avr,OPT",
                "--json",
                "--schedule");

        assertThat(result.json()).isEqualTo(new ObjectMapper().readTree("""
                {"start": "1970-01-01T00:00:00Z", "steps": 2, "work": 3, "skipped": 1, "policies": {
                 "avr": {"energy": 4.5, "ratio": 1.5, "peak": 1.5, "missedWork": 0, "schedule": [0.5, 1.5, 1.0]},
                 "opt": {"energy": 3, "ratio": 1, "peak": 1, "missedWork": 0, "schedule": [1.0, 1.0, 1.0]}}}"""));
        assertThat(result.err()).contains("work.csv:3: skipped");
    }

    @Test
    void theTableShowsAdaptiveAgainstTheBaselines() throws IOException {
        String out = Las.run("backtest", Inputs.checkIns(directory, 20_000, 4)).out();

        assertThat(out)
                .containsSubsequence(
                        "adaptive peaks at ",
                        "In the paper's model",
                        "not measured",
                        "--power",
                        "\nadaptive ",
                        "\nasap ",
                        "\navr ",
                        "\noa ",
                        "\nopt ",
                        "20,000 units of work in 576 steps")
                .doesNotContain("err", "e+");
    }

    @Test
    void aForecastFileMayKnowTheFuture() throws IOException {
        Path work = file("work.csv", "1\n2\n");

        JsonNode report = Las.run(
                        "backtest", work, "--deadline", "20m", "--policy", "las-trust", "--forecast", work, "--json")
                .json();

        assertThat(report.at("/policies/las-trust/ratio").asDouble()).isCloseTo(1, within(1e-12));
        assertThat(report.at("/forecastError/err").asDouble(-1)).isZero();
    }

    @Test
    void noWorkHasARatioOfOne() throws IOException {
        Las.Result result =
                Las.run("backtest", file("work.csv", "0\n0\n"), "--json", "--report", directory.resolve("page.html"));

        assertThat(result.json().at("/policies/adaptive/ratio").asDouble()).isEqualTo(1);
    }

    @Test
    void keysAreScheduledApartAndAddedUp() throws IOException {
        Path table = file("keys.csv", "step,pool,work\n0,a,2\n1,b,4\n");

        JsonNode report = Las.run(
                        "backtest",
                        table,
                        "--key-field",
                        "pool",
                        "--deadline",
                        "20m",
                        "--policy",
                        "avr",
                        "--json",
                        "--schedule")
                .json();

        assertThat(report.at("/policies/avr").toString())
                .isEqualTo("{\"energy\":18,\"ratio\":1,\"peak\":3,\"missedWork\":0,\"schedule\":[1.0,3.0,2.0]}");
        assertThat(report.at("/keys/b/start").asText()).isEqualTo("1970-01-01T00:10:00Z");
        assertThat(report.at("/keys/b/policies/avr/energy").asDouble()).isEqualTo(16);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.005", "3/step", "0.3/m"})
    void theSpeedLimitCutsAndTheReportSaysSo(String limit) throws IOException {
        JsonNode avr = Las.run(
                        "backtest",
                        file("work.csv", "10\n"),
                        "--deadline",
                        "20m",
                        "--policy",
                        "avr",
                        "--max-speed",
                        limit,
                        "--json")
                .json()
                .at("/policies/avr");

        assertThat(avr.get("peak").asDouble()).isBetween(3 - 1e-12, 3.0);
        assertThat(avr.get("missedWork").asDouble()).isCloseTo(4, within(1e-9));
        assertThat(avr.get("unfinishedWork").asDouble()).isCloseTo(4, within(1e-9));
    }

    @Test
    void aTableOfJobsRunsTheGeneralAlgorithms() throws IOException {
        Path jobs = file("jobs.csv", "release,deadline,work\n0,4,3\n1,2,5\n");

        JsonNode policies = Las.run(
                        "backtest",
                        jobs,
                        "--policy",
                        "opt,avr,las-trust,las",
                        "--forecast",
                        jobs,
                        "--json",
                        "--schedule")
                .json()
                .get("policies");

        assertThat(policies.at("/opt/schedule").toString()).isEqualTo("[1.0,5.0,1.0,1.0]");
        assertThat(policies.at("/avr/schedule").toString()).isEqualTo("[0.75,5.75,0.75,0.75]");
        assertThat(policies.at("/las-trust/ratio").asDouble()).isCloseTo(1, within(1e-9));
        assertThat(policies.at("/las/ratio").asDouble()).isBetween(1.0, 1.2);
        assertThat(Las.run("backtest", jobs, "--policy", "split").err()).contains("split cannot honour a deadline");
    }

    @Test
    void theCsvKeepsAKeyFromBecomingAFormula() throws IOException {
        Path csv = directory.resolve("out.csv");

        Las.run(
                "backtest",
                file("keys.csv", "step,k,work\n0,\"=1+1;@A1\",2\n"),
                "--key-field",
                "k",
                "--deadline",
                "20m",
                "--policy",
                "avr",
                "--csv",
                csv);

        assertThat(Files.readAllLines(csv))
                .hasSize(3)
                .first()
                .asString()
                .startsWith("key,time,arrived,forecast,avr_work,avr_backlog,asap_work");
        assertThat(Files.readAllLines(csv).get(1)).startsWith("'=1+1;'@A1,1970-01-01T00:00:00Z,2.0,,1.0,1.0,2.0,0.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "backtest /no/such/file | no such file",
                "backtest EMPTY | the file is empty",
                "demo EMPTY | the file is empty",
                "backtest WORK --alpha 1 | --alpha is 1.0",
                "backtest WORK --alpha NaN | --alpha is NaN",
                "demo --max-regret -1 | --max-regret is -1.0",
                "demo --max-regret NaN | --max-regret is NaN",
                "demo --epsilon 0 | --epsilon is 0.0",
                "schedule --deadline 25m | not a positive multiple of --step 10m. Try 30m",
                "backtest WORK --step 10 | is not a duration",
                "backtest WORK --step 0 | Give whole seconds",
                "backtest WORK --policy best | not an online policy",
                "demo WORK --policy opt | not an online policy",
                "backtest WORK --forecast yesterday | no such file",
                "backtest WORK --zone Mars | not a time zone",
                "backtest WORK --split-offset 3 | --split-offset is 3",
                "backtest WORK --max-speed 0 | --max-speed",
                "backtest WORK --shift-tolerance 0.01 | less than one step",
                "backtest WORK --csv WORK | would overwrite",
                "backtest WORK --report /no/such/page.html | cannot write there",
                "backtest WORK --policy race | Pass --capacity",
                "backtest WORK --machines 2 | --capacity is missing",
                "backtest WORK --capacity 0 | --capacity is 0",
                "backtest WORK --capacity fast | is not a speed",
                "backtest WORK --capacity 1 --machines 0 | --machines is 0",
                "backtest WORK --capacity 1 --idle-watts 5 | together with a curve",
                "backtest WORK --capacity 1 --power EMPTY | the file is empty",
                "backtest WORK --policy keda | Pass --replicas",
                "backtest WORK --startup 1m | Pass --replicas",
                "backtest WORK --capacity 1 --replicas 5 | is not a range",
                "backtest WORK --capacity 1 --replicas 5..2 | --replicas is 5..2",
                "backtest WORK --capacity 1 --replicas 0..2 --machines 2 | Give one of them",
                "backtest WORK --capacity 1 --replicas 0..2 --max-speed 1 | both set a limit",
                "backtest WORK --capacity 1 --replicas 0..2 --startup 4h | leaves too little",
                "schedule --replicas 0..2 | --capacity is missing",
                "actuate exec --power WORK -- true | Pass --capacity",
                "actuate http --capacity 9/step --max 2 | does not know the step",
                "backtst | Did you mean backtest",
                "actuate | Missing required subcommand",
                "actuate http --capacity 1 | --max is missing",
                "tail /no/such/file | no such file",
                "replay WORK --speedup 0 | --speedup"
            })
    void badUsageGetsOneLineAndExitCodeTwo(String command, String cause) throws IOException {
        String line = command.replace("WORK", file("work.csv", "1\n").toString())
                .replace("EMPTY", file("empty", "").toString());

        Las.Result result = Las.run(List.of(line.split(" ")));

        assertThat(result.exitCode()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err().lines().filter(said -> !said.contains(": read 1 row")))
                .singleElement()
                .asString()
                .startsWith("las: ")
                .contains(cause);
    }
}
