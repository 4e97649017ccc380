package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queue reports and owed work, through real processes that are killed. */
class FeedbackIT {
    private static final int STEPS = 120;
    private static final List<String> KEYS = List.of("a", "b", "c");

    @TempDir
    Path directory;

    @Test
    void withReportsInTheInputACrashOrAWipedStateGivesTheSameCommands() throws Exception {
        Instant start = Instant.ofEpochSecond(Instant.now().getEpochSecond() - 2 * STEPS);
        Settings settings = Settings.builder()
                .step(Duration.ofSeconds(1))
                .deadline(Duration.ofSeconds(10))
                .build();
        TestCluster calm = TestCluster.fresh();
        TestCluster disturbed = TestCluster.fresh();
        try (Feed feed = new Feed(calm, start)) {
            feed.sendUpTo(STEPS);
            try (SchedulerService scheduler = calm.scheduler(settings, directory.resolve("calm"))) {
                feed.awaitCommands();
                scheduler.check();
            }
        }
        Path state = directory.resolve("state");
        List<Object> schedule = List.of(
                "schedule",
                "--step",
                "1s",
                "--deadline",
                "10s",
                "--state-dir",
                state,
                "--http-port",
                0,
                "--kafka",
                "session.timeout.ms=6000");
        try (Feed feed = new Feed(disturbed, start);
                Processes processes = new Processes(directory)) {
            for (int round = 1; round <= 3; round++) {
                if (round == 3) {
                    Utils.delete(state.toFile());
                }
                Process scheduler = processes.start("schedule", "Health and metrics", schedule, disturbed.options());
                feed.sendUpTo(round * STEPS / 3 - 10);
                feed.awaitCommands();
                feed.sendUpTo(round * STEPS / 3);
                if (round == 3) {
                    feed.awaitCommands();
                }
                Processes.kill(scheduler);
            }
        }

        Map<String, List<SpeedCommand>> expected = byKey(calm);
        assertThat(expected.get("a"))
                .hasSize(STEPS - 1)
                .allMatch(command -> command.getQueueDepth() != null)
                .anyMatch(command -> command.getEfficiency() != 1);
        assertThat(byKey(disturbed)).isEqualTo(expected);
    }

    private static Map<String, List<SpeedCommand>> byKey(TestCluster test) {
        return test.values(test.cluster().commands()).stream().collect(Collectors.groupingBy(SpeedCommand::getKey));
    }

    /**
     * Sends generated arrivals and reports as if they had been sent at their own times, in the past. It keeps a
     * transaction open, which stops the wall clock, so that only these records close steps however slow the machine is.
     */
    private static final class Feed implements AutoCloseable {
        private final TestCluster test;
        private final Instant start;
        private final SplittableRandom random = new SplittableRandom(1);
        private final Producer<String, byte[]> producer;
        private final Producer<String, byte[]> brake;
        private final Codec<JobArrival> arrivals;
        private final Codec<QueueReport> reports;
        private int sent;

        Feed(TestCluster test, Instant start) {
            this.test = test;
            this.start = start;
            Cluster cluster = test.cluster();
            cluster.ensureTopics(OptionalInt.of(1));
            arrivals = cluster.arrivals();
            reports = cluster.queueReports();
            producer = cluster.producer(Map.of("linger.ms", 0));
            brake = cluster.producer(Map.of("transactional.id", test.prefix(), "transaction.timeout.ms", 600_000));
            brake.initTransactions();
            brake.beginTransaction();
            assertThat(brake.send(new ProducerRecord<>(cluster.topics().rerouted(), "a", new byte[0])))
                    .succeedsWithin(Processes.PATIENCE);
        }

        void sendUpTo(int step) {
            for (; sent < step; sent++) {
                Instant time = start.plusMillis(1000L * sent + 600);
                for (String key : KEYS) {
                    send(reports, key, time, new QueueReport(time, random.nextDouble(200, 260), List.of()));
                    send(arrivals, key, time, new JobArrival(time, random.nextDouble(40, 80), null, null));
                }
            }
        }

        private <T> void send(Codec<T> codec, String key, Instant time, T value) {
            assertThat(producer.send(
                            new ProducerRecord<>(codec.topic(), null, time.toEpochMilli(), key, codec.encode(value))))
                    .succeedsWithin(Processes.PATIENCE);
        }

        void awaitCommands() {
            await().until(() -> test.records(test.cluster().topics().commands()).size() >= KEYS.size() * (sent - 1));
        }

        @Override
        public void close() {
            brake.abortTransaction();
            brake.close();
            producer.close();
        }
    }

    @Test
    void anActuatorThatIsKilledStillOwesWhatItsMaximumCutOff() throws Exception {
        TestCluster test = TestCluster.fresh();
        Cluster cluster = test.cluster();
        cluster.ensureTopics(OptionalInt.empty());
        Codec<SpeedCommand> codec = cluster.commands();
        Instant now = Instant.now();
        // Five replicas do 180,000 an hour. The first command leaves five hours of work, and only the last has room.
        try (Producer<String, byte[]> producer = cluster.producer(Map.of("linger.ms", 0))) {
            for (int hoursAgo = 300; hoursAgo >= 0; hoursAgo--) {
                Instant from = now.minusSeconds(3600L * hoursAgo + 60);
                double speed = hoursAgo == 300 ? 6 * 50 : hoursAgo == 0 ? 0 : 50;
                assertThat(producer.send(TestCluster.commandForAnHour(codec, "a", -hoursAgo, from, speed)))
                        .succeedsWithin(Processes.PATIENCE);
            }
        }
        try (Processes processes = new Processes(directory)) {
            for (int run = 0; run < 2; run++) {
                int port = Processes.freePort();
                Process actuator = processes.start(
                        "http",
                        "Serving",
                        "actuate",
                        "http",
                        "--capacity",
                        10,
                        "--max",
                        5,
                        "--fallback",
                        1,
                        "--http-port",
                        port,
                        test.options());
                String url = "http://127.0.0.1:" + port;
                await().untilAsserted(() -> assertThat(
                                Processes.get(url + "/keys/a").body())
                        .contains("\"speed\":50.0,\"replicas\":5,\"fallback\":false", "\"owed\":720000.0"));
                assertThat(Processes.get(url + "/metrics").body())
                        .contains("las_actuator_owed_work{key=\"a\"} 720000.0");
                Processes.kill(actuator);
            }
        }
    }
}
