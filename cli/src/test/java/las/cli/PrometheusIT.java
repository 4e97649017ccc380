package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import las.core.BadInputException;
import las.traces.prometheus.AwayException;
import las.traces.prometheus.PrometheusClient;
import las.traces.prometheus.TimeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrometheusIT {
    private static final Instant START = Instant.parse("2024-03-13T10:00:00Z");

    @TempDir
    Path directory;

    @Test
    void theClientPagesARangeAndTellsARefusalFromBeingAway() throws Exception {
        try (TestPrometheus prometheus = new TestPrometheus(directory)
                .holding("depth{queue=\"a\"} 5 " + START.getEpochSecond() + "\n")
                .start()) {
            PrometheusClient client = new PrometheusClient(prometheus.url(), Processes.PATIENCE);

            TimeSeries depth = client.query("depth", START).series().get(0);
            assertThat(depth.labels()).containsEntry("queue", "a");
            assertThat(depth.points()).containsExactly(new TimeSeries.Point(START.toEpochMilli(), 5));
            assertThat(client.query("nothing").series()).isEmpty();
            assertThat(client.queryRange("time()", START, START.plusSeconds(12_000), Duration.ofSeconds(1))
                            .series()
                            .get(0)
                            .points())
                    .map(point -> (long) point.value() - START.getEpochSecond())
                    .isEqualTo(LongStream.rangeClosed(0, 12_000).boxed().toList());
            assertThatThrownBy(() -> client.query("sum("))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("parse error");

            prometheus.close();
            assertThatThrownBy(() -> client.query("depth")).isInstanceOf(AwayException.class);
            prometheus.start();
            assertThat(client.query("depth", START).series()).hasSize(1);
        }
    }

    @Test
    void aBacktestTakesItsInputFromAQuery() throws Exception {
        // Two pods, at 1 and 2 requests a second. The samples reach past now, as the test may take a while.
        long now = Instant.now().getEpochSecond() / 30 * 30;
        StringBuilder samples = new StringBuilder();
        for (int rate = 1; rate <= 2; rate++) {
            for (long second = 0; second <= 50 * 3600; second += 30) {
                samples.append(
                        "requests_total{pod=\"p%d\"} %d %d\n".formatted(rate, rate * second, now - 49 * 3600 + second));
            }
        }
        try (TestPrometheus prometheus =
                new TestPrometheus(directory).holding(samples.toString()).start()) {
            List<String> backtest = List.of(
                    "backtest",
                    "--json",
                    "--policy",
                    "avr",
                    "--step",
                    "1m",
                    "--deadline",
                    "5m",
                    "--prometheus",
                    prometheus.url().replace("//", "//me:s3cret@"));

            for (String query : List.of(
                    "requests_total",
                    "sum(requests_total)",
                    "sum(rate(requests_total[$__rate_interval]))",
                    "increase(requests_total[1m])",
                    "sum(increase(requests_total[10m]))")) {
                Las.Result result = Las.run(backtest, "--since", "2d", "--query", query);
                assertThat(result.json().get("work").asDouble()).as(query).isCloseTo(3 * 2 * 86_400, within(1e-3));
                assertThat(result.json().get("steps").asInt()).as(query).isEqualTo(2 * 1440);
                assertThat(result.out() + result.err()).doesNotContain("s3cret");
            }
            assertThat(Las.run(backtest, "--since", "1h", "--query", "requests_total", "--key-field", "pod")
                            .json()
                            .at("/keys/p2/work")
                            .asDouble())
                    .isEqualTo(7200);
            assertThat(Las.run(backtest, "--since", "3d", "--query", "requests_total")
                            .err())
                    .contains("has data only from");
            assertThat(Las.run(backtest, "--query", "nothing").err())
                    .contains("no data in the last 14d")
                    .doesNotContain("s3cret");
            assertThat(Las.run(backtest, "--query", "sum(").exitCode()).isEqualTo(2);

            prometheus.close();
            Las.Result away = Las.run(backtest, "--query", "requests_total");
            assertThat(away.exitCode()).isEqualTo(1);
            assertThat(away.err()).hasLineCount(1).contains("cannot connect").doesNotContain("s3cret");
        }
    }
}
