package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One bad thing on the input does not stop the rest, and the scheduler's process says what it is. */
class FaultsIT {
    private static final List<Integer> FAULTS =
            List.of(403, 401, 500, FaultyRegistry.HANGS, FaultyRegistry.STALLS_IN_THE_BODY, FaultyRegistry.HANGS_UP);

    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();
    private final Codec<JobArrival> arrivals = cluster.arrivals();
    private final Codec<SpeedCommand> commands = cluster.commands();

    @TempDir
    Path directory;

    private List<String> through(FaultyRegistry registry) {
        return new TestCluster(test.bootstrapServer(), registry.url(), test.prefix()).options();
    }

    private Process schedule(Processes processes, int partitions, List<String> options) throws IOException {
        List<Object> own =
                List.of("--state-dir", directory.resolve("state"), "--http-port", 0, "--partitions", partitions);
        return processes.start(
                "schedule", "Health and metrics", "schedule", "--step", "1s", "--deadline", "4s", own, options);
    }

    private static HttpResponse<String> get(Processes processes, String route) throws Exception {
        return Processes.get(Background.url(processes.log("schedule")).orElseThrow() + route);
    }

    private static String status(List<String> options) {
        Las.Result result = Las.run("status", options);
        assertThat(result.exitCode()).as(result.err()).isZero();
        return result.out();
    }

    private byte[] work(double amount) {
        return arrivals.encode(new JobArrival(Instant.now(), amount, null, null));
    }

    private ProducerRecord<String, byte[]> arrival(String key, byte[] value) {
        return new ProducerRecord<>(arrivals.topic(), key, value);
    }

    private List<SpeedCommand> commandsOf(String key) {
        return test.values(commands).stream()
                .filter(command -> command.getKey().equals(key))
                .toList();
    }

    /** Waits until the key has a command for a step that closes after this call. */
    private SpeedCommand nextCommand(String key) {
        Instant now = Instant.now();
        return await().until(
                        () -> commandsOf(key).stream()
                                .filter(command -> command.getValidFrom().isAfter(now))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Test
    void recordsWhoseSchemaIsNotGivenWaitThroughACrashWhileOtherKeysGoOn() throws Exception {
        try (FaultyRegistry registry = new FaultyRegistry(test.registryUrl());
                Processes processes = new Processes(directory)) {
            Process first = schedule(processes, 1, through(registry));
            test.send(List.of(arrival("good", work(1)), arrival("bad403", work(1))));
            nextCommand("good");

            List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
            FAULTS.forEach(fault -> records.add(arrival("bad" + fault, registry.withFault(work(100), fault))));
            records.add(arrival("good", work(7)));
            test.send(records);

            await().untilAsserted(
                            () -> assertThat(get(processes, "/health/ready").body())
                                    .contains("status 403", "status 401", "status 500", "has not answered yet"));
            assertThat(get(processes, "/health/ready").statusCode()).isEqualTo(503);
            assertThat(get(processes, "/health/live").statusCode()).isEqualTo(200);
            assertThat(nextCommand("good").getSilentSource()).isNull();
            assertThat(arrived("good")).isEqualTo(8);
            assertThat(nextCommand("bad403")).satisfies(command -> {
                assertThat(command.getSilentSource()).isEqualTo("waiting for schema " + FaultyRegistry.FIRST_ALIAS);
                assertThat(command.getValidUntil()).isEqualTo(command.getValidFrom());
            });
            assertThat(get(processes, "/metrics").body()).contains("las_waiting_records 6.0");
            assertThat(processes.log("schedule")).contains("Waiting: the schema registry at", "\"bad403\"");
            await().untilAsserted(() -> assertThat(status(test.options()))
                    .contains(
                            "Warning: Records of " + arrivals.topic() + " wait for schema",
                            "silent: waiting for schema"));

            Processes.kill(first);
            Utils.delete(directory
                    .resolve("state")
                    .resolve(clusterId())
                    .resolve(test.prefix() + ".scheduler")
                    .toFile());
            schedule(processes, 1, through(registry));
            await().until(() -> get(processes, "/health/ready").body().contains("status 403"));
            assertThat(nextCommand("good").getSilentSource()).isNull();
            registry.faults.clear();

            await().until(() -> get(processes, "/health/ready").statusCode() == 200);
            await().untilAsserted(() -> assertThat(FAULTS.stream().map(fault -> arrived("bad" + fault)))
                    .containsExactly(101.0, 100.0, 100.0, 100.0, 100.0, 100.0));
            assertThat(commandsOf("bad403")).anyMatch(command -> command.getLateWork() == 100);
            assertThat(nextCommand("bad403").getSilentSource()).isNull();
            assertThat(processes.log("schedule")).contains("wait no longer");
            assertThat(test.records(cluster.topics().deadLetters())).isEmpty();
        }
    }

    private String clusterId() throws Exception {
        try (Admin admin = cluster.admin()) {
            return admin.describeCluster().clusterId().get();
        }
    }

    private double arrived(String key) {
        return commandsOf(key).stream()
                .mapToDouble(SpeedCommand::getArrivedWork)
                .sum();
    }

    @Test
    void anActuatorFollowsTheCommandsBehindOneWhoseSchemaIsRefused() throws Exception {
        cluster.ensureTopics(OptionalInt.of(1));
        Instant now = Instant.now();
        try (FaultyRegistry registry = new FaultyRegistry(test.registryUrl())) {
            byte[] refused = registry.withFault(
                    TestCluster.commandForAnHour(commands, "b", 1, now, 3).value(), 403);
            test.send(List.of(
                    new ProducerRecord<>(commands.topic(), "b", refused),
                    TestCluster.commandForAnHour(commands, "a", 1, now, 2)));
            List<Object> actuate = List.of("actuate", "http", "--capacity", 1, "--max", 50, "--http-port", 0);
            try (Background actuator = new Background(actuate, through(registry))) {
                String url = actuator.awaitUrl();
                await().until(() -> replicas(url, "a") == 2);
                assertThat(replicas(url, "b")).isEqualTo(50);
                Las.Result printed = Las.run("actuate", "print", "--no-follow", through(registry));
                assertThat(printed.exitCode()).isEqualTo(1);
                assertThat(printed.err()).contains("are left out", "status 403");
                assertThat(status(through(registry))).contains("are left out", "status 403", "1 key");

                registry.faults.clear();

                await().until(() -> replicas(url, "b") == 3);
            }
        }
    }

    private static int replicas(String url, String key) throws Exception {
        return new ObjectMapper()
                .readTree(Processes.get(url + "/keys/" + key).body())
                .path("replicas")
                .asInt();
    }

    @Test
    void aTransactionThatStaysOpenIsNamedAndShortOnesAreNot() throws Exception {
        String series = "las_open_transaction_seconds{partition=\"%d\",topic=\"" + arrivals.topic() + "\"} 0.0";
        try (Processes processes = new Processes(directory)) {
            schedule(processes, 2, test.options());
            try (Producer<String, byte[]> stuck = transactional("stuck");
                    Producer<String, byte[]> healthy = transactional("healthy")) {
                // Java's producer puts "a" in partition 0 of 2, and "d" in partition 1.
                stuck.send(arrival("d", work(9))).get();
                await().until(() -> {
                    // It has a transaction open at nearly every look.
                    healthy.commitTransaction();
                    healthy.beginTransaction();
                    healthy.send(arrival("a", work(1))).get();
                    return processes.log("schedule").contains("A transaction on");
                });
                healthy.commitTransaction();

                assertThat(processes.log("schedule"))
                        .contains(arrivals.topic() + ", partition 1, has been open", "from offset 0, producer id ")
                        .contains("transactional id \"" + test.prefix() + "-stuck\"", "commit or abort")
                        .doesNotContain("partition 0");
                assertThat(get(processes, "/metrics").body())
                        .contains(series.formatted(0))
                        .doesNotContain(series.formatted(1));
                assertThat(get(processes, "/health/ready").statusCode()).isEqualTo(200);
                assertThat(commandsOf("a")).isNotEmpty();
                await().untilAsserted(() -> assertThat(status(test.options()))
                        .contains("Warning: A transaction on " + arrivals.topic() + ", partition 1,"));

                stuck.commitTransaction();
            }

            await().until(() -> processes.log("schedule").contains("partition 1, has ended"));
            assertThat(get(processes, "/metrics").body()).contains(series.formatted(1));
            await().until(() -> arrived("d") == 9);
            await().untilAsserted(() -> assertThat(status(test.options())).doesNotContain("Warning"));
        }
    }

    private Producer<String, byte[]> transactional(String name) {
        Producer<String, byte[]> producer = cluster.producer(Map.of("transactional.id", test.prefix() + "-" + name));
        producer.initTransactions();
        producer.beginTransaction();
        return producer;
    }
}
