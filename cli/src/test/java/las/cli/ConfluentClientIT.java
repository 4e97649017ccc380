package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import las.core.Settings;
import las.stream.service.SchedulerService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the documented example, which uses none of our code, against the real broker and the embedded registry. */
class ConfluentClientIT {
    /** Debian's packages install for this interpreter. */
    private static final String PYTHON = "/usr/bin/python3";

    @Test
    void confluentsClientFeedsTheSchedulerAndReadsItsCommands(@TempDir Path directory) throws Exception {
        Tools.need(
                Files.isExecutable(Path.of(PYTHON))
                        && new ProcessBuilder(PYTHON, "-c", "import confluent_kafka.avro")
                                        .start()
                                        .waitFor()
                                == 0,
                "python3-confluent-kafka");
        TestCluster test = TestCluster.fresh();
        Settings settings = Settings.builder()
                .step(Duration.ofSeconds(1))
                .deadline(Duration.ofSeconds(5))
                .build();
        try (SchedulerService scheduler = test.scheduler(settings, directory)) {
            String printed = Tools.output(
                    directory,
                    List.of(
                            PYTHON,
                            "../docs/examples/client.py",
                            "../schemas/src/main/avro",
                            test.bootstrapServer(),
                            test.registryUrl(),
                            test.prefix()));

            scheduler.check();
            assertThat(printed).doesNotContain("predicted=None");
            assertThat(printed.lines()
                            .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".* work=(\\S+).*", "$1")))
                            .sum())
                    .isCloseTo(150, within(1e-9));
        }
    }
}
