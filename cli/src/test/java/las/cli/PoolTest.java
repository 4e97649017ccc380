package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolTest {
    @TempDir
    Path directory;

    /** Two generated days of noisy traffic, with a mean load of ten replicas. */
    private List<Object> days(String replicas) throws IOException {
        SplittableRandom random = new SplittableRandom(6);
        String rows = IntStream.range(0, 2 * 1440)
                .mapToObj(step -> String.valueOf(
                        Math.round((600 + 400 * Math.sin(step * Math.PI / 720)) * random.nextDouble(0.5, 1.5))))
                .collect(Collectors.joining("\n"));
        return List.of(
                "backtest",
                Files.writeString(directory.resolve("work.csv"), rows),
                "--step",
                "1m",
                "--deadline",
                "30m",
                "--capacity",
                "1",
                "--replicas",
                replicas,
                "--startup",
                "1m");
    }

    @Test
    void adaptiveMatchesTunedKedaWithFarFewerChanges() throws IOException {
        JsonNode policies = Las.run(days("0..500"), "--policy", "adaptive,keda,hpa,opt,race", "--json", "--schedule")
                .json()
                .get("policies");

        JsonNode own = policies.get("adaptive");
        JsonNode keda = policies.get("keda");
        assertThat(policies.findValuesAsText("missedWork")).containsOnly("0");
        assertThat(own.get("replicaHours").asDouble())
                .isLessThan(1.02 * keda.get("replicaHours").asDouble())
                .isLessThan(0.8 * policies.at("/hpa/replicaHours").asDouble());
        assertThat(own.get("changes").asDouble())
                .isLessThan(0.6 * keda.get("changes").asDouble());
        assertThat(own.get("peakReplicas").asInt())
                .isLessThanOrEqualTo(keda.get("peakReplicas").asInt());
        assertThat(own.get("replicas")).hasSize(2 * 1440 + 29);
        assertThat(own.get("replicas")
                                .valueStream()
                                .mapToDouble(JsonNode::asDouble)
                                .sum()
                        / 60)
                .isCloseTo(own.get("replicaHours").asDouble(), within(1e-6));
    }

    @Test
    void thePageOpensWithReplicaHoursAgainstBothPeers() throws IOException {
        Path page = directory.resolve("page.html");
        Path csv = directory.resolve("steps.csv");
        Path curve = Files.writeString(directory.resolve("curve.csv"), "speed,watts\n0,100\n1,400\n");

        // One replica at all times, for two hours, of which the work takes one.
        String out = Las.run(
                        "backtest",
                        Files.writeString(directory.resolve("work.csv"), "3600\n"),
                        "--step",
                        "1h",
                        "--deadline",
                        "2h",
                        "--capacity",
                        "1",
                        "--replicas",
                        "1..1",
                        "--power",
                        curve,
                        "--report",
                        page,
                        "--csv",
                        csv)
                .out();

        ReportPage seen = ReportPage.read(page);
        assertThat(seen.headline())
                .isEqualTo(
                        "adaptive misses no deadline and uses 2 replica-hours: the same as HPA on CPU, and the same as"
                                + " KEDA tuned in hindsight.");
        assertThat(seen.cards())
                .containsExactly(
                        "Replica-hours: 2 (HPA 2, KEDA 2)",
                        "Peak replicas: 1 (HPA 1, KEDA 1)",
                        "Changes: 0 (HPA 0, KEDA 0)",
                        "Median wait: 1h (p99 1h, longest 1h)",
                        "Missed work: 0 (of 3,600)");
        assertThat(out).containsPattern("\nadaptive +2 +1 +0 +0.5 ").contains("This is a simulation");
        assertThat(Files.readAllLines(csv).get(0)).endsWith("adaptive_replicas,hpa_replicas,keda_replicas");
    }

    /** The burst is 4,400 s of work. Two replicas do it in its own step and the three of its deadline. */
    @Test
    void aPoolThatAnotherScalerKeepsInTimeIsNotCalledTooSmall() throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "10\n0\n4400\n0\n0\n0\n");

        assertThat(Las.run("backtest", work, "--deadline", "30m", "--capacity", "1", "--replicas", "0..2")
                        .out())
                .startsWith("adaptive misses the deadline of ")
                .contains("Keeping all 2 replicas running would have missed nothing", "las saves no replica-hours")
                .doesNotContain("No scaler");
        assertThat(Las.run("backtest", work, "--deadline", "30m", "--capacity", "1", "--replicas", "0..1")
                        .out())
                .contains("No scaler meets every deadline with 1 replica: that takes at least 2.");
    }

    /** The urgent job is behind the large one, so 3,500 s of work must be done in the 1,200 s after the pool opens. */
    @Test
    void urgentWorkBehindOlderWorkNeedsALargerPool() throws IOException {
        Path jobs = Files.writeString(
                directory.resolve("jobs.csv"),
                "time,work,deadline\n2024-01-01T00:00:00Z,3000,100m\n2024-01-01T00:10:00Z,500,10m\n");

        assertThat(Las.run("backtest", jobs, "--capacity", "1", "--replicas", "1..1")
                        .out())
                .contains("No scaler meets every deadline with 1 replica: that takes at least 3.", "oldest work first")
                .doesNotContain("would have missed nothing");
    }

    @Test
    void aPoolThatIsTooSmallIsCalledThat() throws IOException {
        assertThat(Las.run(days("0..5")).out())
                .startsWith("adaptive misses the deadline of ")
                .contains("No scaler meets every deadline with 5 replicas", "KEDA is late with every lagThreshold");
    }
}
