package las.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import las.core.PolicyKind;
import org.junit.jupiter.api.Test;

class MetricsTest {
    @Test
    void theDashboardAndTheManualNameOnlyMetricsThatExist() throws IOException {
        String text = Files.readString(Path.of("../docker/grafana/dashboard.json"))
                + Files.readString(Path.of("../docker/alerts.yaml"))
                + Files.readString(Path.of("../docs/operations.md"));
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.AVR).build())) {
            pipeline.metrics.showOpenTransaction("las.job-arrivals", 0, () -> 0);
            pipeline.live("a", 30);
            pipeline.report("a", 30);
            pipeline.runTo(12);

            assertThat(Pattern.compile("las_(?!actuator_)[a-z_]+")
                            .matcher(text)
                            .results()
                            .map(MatchResult::group))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(pipeline.metrics.scrape()).containsPattern("\\b" + name + "\\b"));
        }
    }

    @Test
    void keysPastTheBoundAreAddedUpUnderAnEmptyLabel() {
        try (Pipeline pipeline =
                new Pipeline(Pipeline.settings(PolicyKind.AVR).maxSpeed(0.5).build())) {
            IntStream.range(0, 6).forEach(key -> pipeline.live("\"k\n" + key, 30));
            pipeline.runTo(32);

            String metrics = pipeline.metrics.scrape();

            assertThat(metrics.lines().filter(line -> line.startsWith("las_speed{")))
                    .hasSize(3);
            assertThat(metrics)
                    .contains(
                            "key=\"\\\"k\\n",
                            "las_keys{clock=\"live\",key=\"\"} 4.0",
                            "las_speed{clock=\"live\",key=\"\"} 2.0",
                            "las_backlog{clock=\"live\",key=\"\"} 60.0",
                            "las_missed_work_total{clock=\"live\",key=\"\"} 60.0",
                            "las_energy_total{clock=\"live\",key=\"\"} 1500.0",
                            "las_asap_energy_total{clock=\"live\",key=\"\"} 108000.0",
                            "las_command_delay_seconds_count 18");
        }
    }
}
