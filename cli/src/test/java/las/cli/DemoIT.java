package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @TempDir
    Path directory;

    @Test
    void theScheduleFromKafkaEqualsTheBacktests() throws IOException {
        List<Object> options = List.of(
                Inputs.manyKeys(directory, List.of("a", "b", "c"), 500),
                "--key-field",
                "key",
                "--policy",
                "adaptive,split,las,avr",
                "--forecast",
                "previous-day",
                "--max-speed",
                "30/step",
                "--json",
                "--schedule");

        JsonNode demo = Las.run("demo", options).json();

        assertThat(demo.at("/keys/a/policies/las/schedule")).hasSize(519);
        assertThat(demo.at("/policies/avr/missedWork").asDouble()).isPositive();
        assertThat(demo).isEqualTo(Las.run("backtest", options).json());
    }

    @Test
    void soDoesOneOfJobsWithTheirOwnDeadlines() throws IOException {
        Path jobs = Files.writeString(
                directory.resolve("jobs.csv"), "release,deadline,work\n0,4,3\n1,2,5\n1,9,7\n2,40,0\n3,6,2\n");

        JsonNode demo = Las.run("demo", jobs, "--json", "--schedule").json();

        assertThat(demo.at("/policies/adaptive/schedule")).hasSize(40);
        assertThat(demo)
                .isEqualTo(Las.run("backtest", jobs, "--json", "--schedule").json());
    }

    @Test
    void withNoFileItGeneratesOneAndSaysSo() {
        Las.Result demo = Las.run("demo");

        assertThat(demo.exitCode()).isZero();
        assertThat(demo.err()).contains("generated check-ins");
        assertThat(demo.out())
                .containsSubsequence(
                        "adaptive needs ",
                        "misses no deadline",
                        " kWh",
                        "made up",
                        "\nadaptive ",
                        "\nrace ",
                        "\nopt ",
                        "60,000 units of work");
    }
}
