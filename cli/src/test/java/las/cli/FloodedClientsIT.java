package las.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.producer.KeyFlood;
import las.schemas.Codec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a flood of keys does to a source and to an actuator. */
class FloodedClientsIT {
    private static final int KEYS = 5000;

    private final TestCluster test = TestCluster.fresh();

    @TempDir
    Path directory;

    @Test
    void tailWarnsAndSendsAllTheWorkWithFewHeartbeats() throws IOException {
        Path log = Files.writeString(
                directory.resolve("access.log"),
                IntStream.range(0, KEYS)
                        .mapToObj(key -> "{\"time\": \"" + Instant.now() + "\", \"path\": \"/" + key + "\"}\n")
                        .collect(joining()));
        List<Object> tail = List.of(
                "tail", log, "--from-start", "--key-field", "path", "--position-file", directory.resolve("position"));
        try (Processes processes = new Processes(directory)) {
            Processes.stop(processes.start("tail", "over 1000 keys", tail, test.options()));

            assertThat(processes.log("tail")).contains("Give --key-field a field with few values");
        }

        assertThat(test.values(test.cluster().arrivals()))
                .satisfies(arrivals -> assertThat(arrivals.stream()
                                .mapToDouble(JobArrival::getWork)
                                .sum())
                        .isEqualTo(KEYS))
                .filteredOn(arrival -> arrival.getWork() > 0 && arrival.getHeartbeat() != null)
                .hasSize(KeyFlood.MANY);
        assertThat(Files.readAllLines(directory.resolve("position.keys"))).hasSize(1 + KeyFlood.MANY);
    }

    @Test
    void anActuatorServesTheRealKeyFirstAndLogsFewOfItsFailures() throws IOException {
        test.cluster().ensureTopics(OptionalInt.empty());
        Codec<SpeedCommand> codec = test.cluster().commands();
        Instant now = Instant.now();
        test.send(IntStream.rangeClosed(1, 300)
                .mapToObj(key -> TestCluster.commandForAnHour(
                        codec, key == 300 ? "real" : "/" + key, 0, now, key == 300 ? 50 : 0.01))
                .toList());
        List<String> program = List.of("--", "sh", "-c", "echo \"ran for $LAS_KEY\"; exit 1");
        try (Processes processes = new Processes(directory)) {
            processes.start("exec", "ran for", "actuate", "exec", "--max", "100", test.options(), program);
            await().until(() -> processes.log("exec").lines().count() > 100);

            List<String> log = processes.log("exec").lines().toList();
            assertThat(log).filteredOn(line -> line.startsWith("ran for")).startsWith("ran for real");
            assertThat(log).filteredOn(line -> line.contains("Cannot set")).hasSize(5);
        }
    }
}
