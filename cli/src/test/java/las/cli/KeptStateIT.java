package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the broker forgets or is flooded with must not change what the scheduler does for a key that it has. */
class KeptStateIT {
    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();

    @TempDir
    Path directory;

    /** Deleting the group does at once what the broker does to its offsets after a week. */
    @Test
    void nothingCountsTwiceOnceTheGroupsOffsetsHaveExpired() {
        Settings settings = Settings.builder()
                .step(Duration.ofSeconds(1))
                .deadline(Duration.ofSeconds(2))
                .build();
        try (SchedulerService first = test.scheduler(settings, directory.resolve("first"))) {
            test.send(List.of(arrival("a", 30), arrival("b", 500), arrival("a", 6)));
            await().failFast(first::check).until(this::arrivedWork, work -> work == 536);
        }
        try (Admin admin = cluster.admin()) {
            await().ignoreExceptions().until(() -> {
                admin.deleteConsumerGroups(List.of(test.prefix() + ".scheduler"))
                        .all()
                        .get();
                return true;
            });
        }
        test.send(List.of(arrival("a", 0.25), arrival("b", 0.25)));

        try (SchedulerService second = test.scheduler(settings, directory.resolve("second"))) {
            // Each key's last record is read after all its others, and brings the only fraction.
            double work = await().failFast(second::check).until(this::arrivedWork, sum -> sum % 1 == 0.5);

            assertThat(work).isEqualTo(536.5);
            // The records came in bundles, and the offsets must pass the last of each.
            await().until(this::committedArrivals, count -> count == 5);
        }
    }

    @Test
    void aFloodOfKeysIsWarnedOfAndRefusedPastTheLimitWhileTheRealKeyGoesFirst() throws Exception {
        try (Processes processes = new Processes(directory)) {
            List<Object> model = List.of("--step", "1s", "--deadline", "60s", "--policy", "avr", "--partitions", 1);
            List<Object> instance = List.of("--max-keys", 1_500, "--state-dir", directory, "--http-port", 0);
            processes.start("schedule", "/metrics", "schedule", model, instance, test.options());
            Codec<JobArrival> codec = cluster.arrivals();
            try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
                for (int i = 0; i < 2_000; i++) {
                    byte[] value = codec.encode(new JobArrival(Instant.now(), i == 700 ? 6e6 : 1, null, null));
                    var unused = producer.send(new ProducerRecord<>(codec.topic(), i == 700 ? "real" : "/" + i, value));
                }
            }
            await().until(() -> test.records(cluster.topics().deadLetters()).size() == 500);
            // No input comes any more, so this step is scheduled in the order of the keys' work alone.
            long step = Instant.now().getEpochSecond() + 1;
            List<SpeedCommand> commands = await().until(
                            () -> test.values(cluster.commands()).stream()
                                    .filter(command -> command.getStep() == step)
                                    .toList(),
                            all -> all.size() == 1_500);

            assertThat(commands.get(0).getKey()).isEqualTo("real");
            assertThat(commands.get(0).getWork()).isEqualTo(1e5);
            assertThat(processes.log("schedule").lines())
                    .hasSizeLessThan(20)
                    .anyMatch(line -> line.contains("1001 live keys") && line.contains("--key-field"))
                    .anyMatch(line -> line.contains("limit of 1500") && line.contains("--max-keys"));
        }
    }

    private ProducerRecord<String, byte[]> arrival(String key, double work) {
        Codec<JobArrival> codec = cluster.arrivals();
        return new ProducerRecord<>(codec.topic(), key, codec.encode(new JobArrival(Instant.now(), work, null, null)));
    }

    private long committedArrivals() throws ExecutionException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            return admin
                    .listConsumerGroupOffsets(test.prefix() + ".scheduler")
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .entrySet()
                    .stream()
                    .filter(offset ->
                            offset.getKey().topic().equals(cluster.topics().arrivals()))
                    .mapToLong(offset -> offset.getValue().offset())
                    .sum();
        }
    }

    private double arrivedWork() {
        return test.values(cluster.commands()).stream()
                .mapToDouble(SpeedCommand::getArrivedWork)
                .sum();
    }
}
