package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import las.avro.JobArrival;
import las.schemas.Codec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailIT {
    private final TestCluster test = TestCluster.fresh();
    private long written;

    @TempDir
    Path directory;

    private void write(Path log, int lines) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < lines; i++) {
            text.append(Inputs.logLine(Instant.now(), ++written));
        }
        Inputs.append(log, text.toString());
    }

    /** Line n has work n, so the sum is wrong if any is lost or doubled. */
    private void awaitAllWork() {
        Codec<JobArrival> codec = test.cluster().arrivals();
        await().atMost(Processes.PATIENCE)
                .untilAsserted(() -> assertThat(test.values(codec).stream()
                                .mapToDouble(JobArrival::getWork)
                                .sum())
                        .isEqualTo(written * (written + 1) / 2.0));
    }

    @Test
    void aGlobFindsNewLogsAndCountsNoCopy() throws IOException {
        Path logs = Files.createDirectory(directory.resolve("logs"));
        List<Object> tail = List.of(
                "tail", logs + "/*.log*", "--work-field", "bytes", "--position-file", directory.resolve("position"));
        Inputs.append(logs.resolve("a.log"), Inputs.logLine(Instant.now(), 1_000_000));
        try (Processes processes = new Processes(directory)) {
            Process first = processes.start("tail", "starting 1 log", tail, test.options());
            write(logs.resolve("a.log"), 100);
            for (int i = 0; i < 300; i++) {
                write(logs.resolve("pod" + i + ".log"), 3);
            }
            write(Files.move(logs.resolve("a.log"), logs.resolve("a.log.1")), 10);
            write(logs.resolve("a.log"), 100);
            awaitAllWork();
            Files.delete(logs.resolve("pod0.log"));
            Processes.stop(first);

            write(logs.resolve("pod1.log"), 10);
            write(logs.resolve("b.log"), 10);
            Process second = processes.start("tail", "resuming", tail, test.options());
            awaitAllWork();
            Processes.stop(second);
            assertThat(processes.log("tail").lines()).hasSizeLessThan(30);
        }

        awaitAllWork();
    }

    @Test
    void theTopicHoldsExactlyTheWorkWritten() throws IOException {
        Path log = directory.resolve("access.log");
        List<Object> tail = List.of(
                "tail", log, "--from-start", "--work-field", "bytes", "--position-file", directory.resolve("position"));
        write(log, 20_000);
        try (Processes processes = new Processes(directory)) {
            Process first = processes.start("tail", "following", tail, test.options());
            write(log, 100);
            write(Files.move(log, directory.resolve("access.log.1")), 10);
            write(log, 100);
            awaitAllWork();
            write(log, 100);
            Files.copy(log, directory.resolve("access.log.2"));
            Files.write(log, new byte[0]);
            write(log, 500);
            Processes.stop(first);

            write(log, 100);
            Files.move(log, directory.resolve("access.log.3"));
            write(log, 100);
            Process second = processes.start("tail", "resuming", tail, test.options());
            assertThat(Las.run(tail, test.options()).err()).contains("another `las tail`");
            awaitAllWork();
            Processes.stop(second);
        }

        awaitAllWork();
        assertThat(test.values(test.cluster().arrivals()))
                .filteredOn(arrival -> arrival.getWork() > 0)
                .as("requests are added up")
                .hasSizeLessThan(100);
    }
}
