package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Topics;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineIT {
    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();

    @TempDir
    Path directory;

    @Test
    void predictReplayAndPrintWorkTogether() throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "1\n2\n");
        try (SchedulerService scheduler = test.scheduler(
                Settings.builder()
                        .policy(PolicyKind.LAS_TRUST)
                        .deadline(Duration.ofMinutes(20))
                        .build(),
                directory)) {
            assertThat(Las.run("predict", work, test.options()).out()).contains("only a replay can use it");
            assertThat(Las.run("replay", work, "--speedup", 6000, test.options())
                            .exitCode())
                    .isZero();

            await().atMost(Processes.PATIENCE)
                    .failFast(scheduler::check)
                    .until(() -> test.values(cluster.commands()).size() == 3);
        }

        assertThat(Las.run("actuate", "print", "--json", "--no-follow", test.options())
                        .out()
                        .lines())
                .hasSize(3)
                .allMatch(line -> line.contains("\"work\":1.0,"))
                .first()
                .asString()
                .contains("\"validFrom\":\"1970-01-01T00:10:05Z\"", "\"predictedWork\":1.0");
        assertThat(Las.run("actuate", "print", "--no-follow", test.options()).out())
                .contains("backlog", "las-trust, replay");
    }

    @Test
    void rowsInAnyOrderGiveTheSameArrivals() throws IOException {
        Path byUser = Inputs.checkIns(directory, 30_000, 3);
        Path byTime = Files.write(
                directory.resolve("sorted.txt"),
                Files.readAllLines(byUser).stream()
                        .sorted(Comparator.comparing(row -> row.substring(row.indexOf('\t'))))
                        .toList());
        TestCluster other = TestCluster.fresh();

        Las.run("replay", byUser, "--forecast", "previous-day", test.options());
        Las.run("replay", byTime, "--forecast", "previous-day", other.options());

        List<JobArrival> arrivals = test.values(cluster.arrivals());
        assertThat(arrivals)
                .hasSizeLessThanOrEqualTo(433)
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("replay.id")
                .isEqualTo(other.values(other.cluster().arrivals()));
        assertThat(arrivals.stream().mapToDouble(JobArrival::getWork).sum()).isEqualTo(30_000);
    }

    @Test
    void aKeyHasOneStateWhicheverPartitionsItsRecordsAreIn() {
        Instant then = Instant.parse("2008-01-01T00:00:00Z");
        Topics topics = cluster.topics();
        try (SchedulerService scheduler = test.scheduler(
                        Settings.builder()
                                .policy(PolicyKind.ASAP)
                                .deadline(Duration.ofMinutes(10))
                                .build(),
                        directory);
                Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            for (int partition = 0; partition < 4; partition++) {
                byte[] arrival =
                        cluster.arrivals().encode(new JobArrival(then, 1.0, null, new ReplayMark(1L, 1L, 4L, true)));
                byte[] update =
                        cluster.predictions().encode(new PredictionUpdate(then, then, 600_000L, List.of(9.0), 1L));
                assertThat(producer.send(
                                new ProducerRecord<>(topics.arrivals(), partition, "key" + partition, arrival)))
                        .succeedsWithin(Processes.PATIENCE);
                assertThat(producer.send(new ProducerRecord<>(topics.arrivals(), partition, "key0", new byte[] {42})))
                        .succeedsWithin(Processes.PATIENCE);
                for (int key = 0; key < 4; key++) {
                    assertThat(producer.send(
                                    new ProducerRecord<>(topics.predictions(), partition, "key" + key, update)))
                            .succeedsWithin(Processes.PATIENCE);
                }
            }

            await().atMost(Processes.PATIENCE)
                    .failFast(scheduler::check)
                    .until(() -> test.values(cluster.commands()).size() >= 4
                            && test.records(topics.deadLetters()).size() >= 4);
        }

        assertThat(test.values(cluster.commands()))
                .hasSize(4)
                .allMatch(command -> command.getWork() == 1 && command.getPredictedWork() == 9);
        assertThat(test.records(topics.deadLetters())).hasSize(4).allSatisfy(letter -> {
            assertThat(letter.value()).containsExactly(42);
            assertThat(letter.headers().lastHeader("las.source").value())
                    .asString(UTF_8)
                    .startsWith(topics.arrivals());
        });
    }

    @Test
    void anArrivalWithItsSchemaIdInAHeaderIsScheduledFromAnyPartition() {
        byte[] prefixed = cluster.arrivals().encode(new JobArrival(Instant.now(), 3.0, null, null));
        byte[] bare = Arrays.copyOfRange(prefixed, 5, prefixed.length);
        List<Header> id = List.of(new RecordHeader("__value_schema_id", Arrays.copyOf(prefixed, 5)));
        Duration second = Duration.ofSeconds(1);
        try (SchedulerService scheduler =
                test.scheduler(Settings.builder().step(second).deadline(second).build(), directory)) {
            test.send(List.of(
                    new ProducerRecord<>(cluster.topics().arrivals(), 0, "a", bare, id),
                    new ProducerRecord<>(cluster.topics().arrivals(), 1, "a", bare, id)));

            await().failFast(scheduler::check)
                    .until(() -> test.values(cluster.commands()).stream()
                                    .mapToDouble(SpeedCommand::getWork)
                                    .sum()
                            == 6);
        }
    }

    @Test
    void aRecordThatIsHugeOnceUnpackedDoesNotStopTheStream() {
        try (SchedulerService scheduler = test.scheduler(Settings.builder().build(), directory);
                Producer<String, byte[]> producer =
                        cluster.producer(Map.of("compression.type", "gzip", "max.request.size", 20 << 20))) {
            assertThat(producer.send(new ProducerRecord<>(cluster.topics().predictions(), "a", new byte[9 << 20])))
                    .succeedsWithin(Processes.PATIENCE);

            await().atMost(Processes.PATIENCE)
                    .failFast(scheduler::check)
                    .until(() -> !test.records(cluster.topics().deadLetters()).isEmpty());
        }

        assertThat(test.records(cluster.topics().deadLetters())
                        .get(0)
                        .headers()
                        .lastHeader("las.reason")
                        .value())
                .asString(UTF_8)
                .isEqualTo("too-large");
    }

    @Test
    void inputTopicsThatArePartitionedDifferentlyAreRefused() throws Exception {
        try (Admin admin = cluster.admin()) {
            admin.createTopics(List.of(
                            new NewTopic(cluster.topics().arrivals(), 2, (short) 1),
                            new NewTopic(cluster.topics().predictions(), 3, (short) 1)))
                    .all()
                    .get();
        }

        assertThatThrownBy(() -> cluster.ensureTopics(OptionalInt.empty()))
                .hasMessageContaining("differ in partitions");
    }

    @Test
    void aBrokerOrRegistryThatIsAwayGetsOneLine() throws IOException {
        String nowhere = "127.0.0.1:" + Processes.freePort();

        Las.Result noBroker = Las.run("schedule", "--bootstrap-server", nowhere, "--state-dir", directory);
        Las.Result noRegistry = Las.run(
                "actuate",
                "print",
                "--bootstrap-server",
                test.bootstrapServer(),
                "--schema-registry-url",
                "http://" + nowhere);

        assertThat(noBroker.exitCode()).isEqualTo(1);
        assertThat(noBroker.err().lines())
                .singleElement()
                .asString()
                .contains("cannot reach a Kafka broker at " + nowhere);
        assertThat(noRegistry.err().lines()).singleElement().asString().contains("cannot reach the schema registry");
    }
}
