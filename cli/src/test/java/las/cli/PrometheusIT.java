package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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
}
