package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import las.avro.SpeedCommand;
import las.cli.live.LiveDemo;
import las.cli.live.LiveReport;
import las.cli.live.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short form of the live demo. How many records are late depends on the machine, so that is not asserted. */
class LiveDemoIT {
    @TempDir
    Path directory;

    @Test
    void withFeedbackEveryRecordIsDoneAndThePoolReturnsToZero() throws Exception {
        TestCluster test = TestCluster.fresh();
        Scenario scenario =
                new Scenario(Duration.ofSeconds(1), Duration.ofSeconds(3), Duration.ofMillis(300), Processes.PATIENCE);

        LiveReport report = new LiveDemo(scenario, test.cluster(), new PrintWriter(Writer.nullWriter())).run(directory);

        JsonNode json = new ObjectMapper().readTree(report.toJson());
        int records = json.path("records").asInt();
        assertThat(records).isPositive();
        assertThat(json.at("/withFeedback/waitMillis")).hasSize(records).allMatch(wait -> wait.asLong() >= 133);
        assertThat(json.at("/withFeedback/lastWorkers").asInt(-1)).isZero();
        for (JsonNode pool : List.of(json.path("withFeedback"), json.path("withoutFeedback"))) {
            assertThat(pool.path("waitMillis"))
                    .filteredOn(JsonNode::isNull)
                    .hasSize(pool.path("unserved").asInt());
            assertThat(pool.path("waitMillis"))
                    .filteredOn(wait -> wait.isNull() || wait.asLong() > 4500)
                    .hasSize(pool.path("late").asInt());
        }
        assertThat(report.toText()).contains("the promise of 4.5s", "generated traffic");
        assertThat(test.values(test.cluster().commands()))
                .filteredOn(command -> command.getQueueDepth() != null)
                .map(SpeedCommand::getKey)
                .containsOnly(test.prefix() + "-with-feedback");
    }

    @Test
    void itRefusesTheOptionsOfTheUsualDemo() {
        assertThat(Las.run("demo", "--live", "--step", "2s").err()).contains("Leave out --step");
    }
}
