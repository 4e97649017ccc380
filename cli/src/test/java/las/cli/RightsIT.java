package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.cli.SecuredCluster.User;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.ServiceException;
import las.schemas.Topics;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual's table of rights to be enough, and to hold nothing that is not needed. */
@Timeout(180)
class RightsIT {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static SecuredCluster secured;

    private final String prefix = "rights" + COUNT.incrementAndGet();
    private final Topics topics = new Topics(prefix);
    private final String changelog = prefix + ".scheduler-lanes-changelog";
    private final Cluster all = secured.administrator(prefix).cluster();

    @TempDir
    Path directory;

    @BeforeAll
    static void start(@TempDir Path data) throws IOException {
        secured = new SecuredCluster(data);
    }

    @AfterAll
    static void stop() {
        secured.close();
    }

    private User role(String command) throws Exception {
        return secured.user(prefix, Right.documented(command, prefix));
    }

    private void create(String... names) throws Exception {
        secured.admin()
                .createTopics(Stream.of(names)
                        .map(name -> new NewTopic(name, 2, (short) 1)
                                .configs(Map.of(
                                        "cleanup.policy",
                                        name.matches(".*(changelog|settings)") ? "compact" : "delete")))
                        .toList())
                .all()
                .get();
        await().atMost(Processes.PATIENCE).until(() -> existing().containsAll(List.of(names)));
    }

    private List<String> existing() throws Exception {
        return secured.admin().listTopics().names().get().stream()
                .filter(name -> name.startsWith(prefix + "."))
                .toList();
    }

    private void createThoseOfTheFirstRelease() throws Exception {
        create(
                topics.arrivals(),
                topics.predictions(),
                topics.rerouted(),
                topics.commands(),
                topics.deadLetters(),
                changelog);
    }

    private void createAll() throws Exception {
        createThoseOfTheFirstRelease();
        create(topics.queueReports(), topics.keySettings(), topics.settings());
    }

    private List<Object> command(String name, User user) throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "1\n2\n");
        Path log = Files.writeString(directory.resolve("access.log"), Inputs.logLine(Instant.now(), 1));
        Path own = Files.createTempDirectory(directory, name);
        List<Object> words = new ArrayList<>(
                switch (name) {
                    case "schedule" ->
                        List.of(name, "--step", "1s", "--deadline", "2s", "--http-port", 0, "--state-dir", own);
                    case "tail" ->
                        List.of(name, log, "--from-start", "--key", "log", "--position-file", own.resolve("at"));
                    case "replay" -> List.of(name, work, "--step", "1s", "--key", "old");
                    case "predict" -> List.of(name, work, "--step", "1s", "--start", "now", "--key", "log");
                    case "settings" -> List.of(name, "--key", "log", "--policy", "oa");
                    case "watch" -> List.of(name, "kafka", "--group", prefix + "-workers");
                    case "actuate" -> List.of(name, "print", "--json", "--no-follow");
                    case "status" -> List.of(name);
                    case "run" ->
                        Las.words(
                                List.of(name, log, "--from-start", "--position-file", own.resolve("at")),
                                List.of("--deadline", "2s", "--http-port", 0, "--page-port", 0, "--state-dir", own));
                    default -> throw new IllegalArgumentException(name);
                });
        words.addAll(user.options());
        return words;
    }

    private <T> List<T> values(Codec<T> codec) {
        return TestCluster.records(all, codec.topic()).stream()
                .map(record -> codec.decode(record.value()))
                .toList();
    }

    private static void send(Cluster cluster, ProducerRecord<String, byte[]> record) {
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            assertThat(producer.send(record)).succeedsWithin(Processes.PATIENCE);
        }
    }

    @Test
    void eachCommandWorksWithJustItsListedRights() throws Exception {
        createAll();
        String queue = prefix + ".queue";
        create(queue);
        secured.admin()
                .alterConsumerGroupOffsets(
                        prefix + "-workers", Map.of(new TopicPartition(queue, 0), new OffsetAndMetadata(0)))
                .all()
                .get();
        User scheduler = role("schedule");
        User actuator = role("actuate");
        User watcher = role("watch")
                .grant(List.of(new Right("Describe", "group", prefix + "-workers"), new Right("Read", "topic", queue)));
        // One of these two is in the wrong partition, so the scheduler has to reroute it before it rejects both.
        send(all, new ProducerRecord<>(topics.arrivals(), 0, "bad", new byte[1]));
        send(all, new ProducerRecord<>(topics.arrivals(), 1, "bad", new byte[1]));

        try (Background schedule = new Background(command("schedule", scheduler));
                Background tail = new Background(command("tail", role("tail")));
                Background watch = new Background(command("watch", watcher))) {
            for (String name : List.of("predict", "replay", "settings")) {
                Las.Result unchecked = Las.run(command(name, role(name)));
                assertThat(unchecked.exitCode()).isZero();
                assertThat(unchecked.err()).contains("since the broker refuses Read on the topic " + topics.settings());
            }
            List<Object> print = command("actuate", actuator);
            await().atMost(Processes.PATIENCE)
                    .failFast(() -> List.of(schedule, tail, watch).forEach(Background::check))
                    .untilAsserted(() -> {
                        assertThat(Las.run(print).out()).contains("\"log\"", "\"old\"", "\"" + prefix + "-workers\"");
                        assertThat(TestCluster.records(all, topics.deadLetters()))
                                .hasSize(2);
                    });
        }

        User informed = role("predict").grant(List.of(new Right("Read", "topic", topics.settings())));
        assertThat(Las.run("predict", directory.resolve("work.csv"), informed.options())
                        .err())
                .contains("Using the scheduler's --step 1s");
        assertThat(values(all.queueReports())).isNotEmpty();
        assertThat(values(all.predictions())).isNotEmpty();
        assertThat(actuator.posts).isEmpty();
        assertThat(scheduler.posts).containsExactly("/subjects/" + topics.commands() + "-value/versions");

        // With no local state, it has to read the changelog.
        int before = values(all.commands()).size();
        try (Background again = new Background(command("schedule", scheduler))) {
            await().atMost(Processes.PATIENCE)
                    .failFast(again::check)
                    .until(() -> values(all.commands()).size() > before);
        }
    }

    @Test
    void runAndStatusWorkWithTheirListedRightsAndStatusNamesEachThatIsLeftOut() throws Exception {
        createAll();
        List<Object> status = command("status", role("status"));
        try (Background run = new Background(command("run", role("run")))) {
            await().atMost(Processes.PATIENCE)
                    .failFast(run::check)
                    .until(() -> run.log().contains("Ready.") && run.log().contains("valid from"));
            assertThat(Las.run(status).out()).contains("The scheduler is running", "1 key");
            assertThat(Processes.get(run.awaitUrl() + "/data").body()).contains("The scheduler is running", "1 key");

            List<Right> listed = Right.documented("status", prefix);
            for (Right left : listed) {
                User user = secured.user(
                        prefix,
                        listed.stream().filter(right -> !right.equals(left)).toList());
                Las.Result result = Las.run(command("status", user));

                assertThat(result.exitCode()).isEqualTo(left.name().equals(topics.commands()) ? 1 : 0);
                assertThat(result.out() + result.err()).contains("refuses " + left);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"schedule", "tail", "replay", "predict", "settings", "watch", "actuate"})
    void eachRightThatIsLeftOutIsNamed(String name) throws Exception {
        createAll();
        List<Right> listed = Right.documented(name, prefix);
        for (Right left : listed) {
            User user = secured.user(
                    prefix, listed.stream().filter(right -> !right.equals(left)).toList());

            Las.Result result = Las.run(command(name, user));

            assertThat(result.exitCode()).as("without %s", left).isEqualTo(1);
            assertThat(result.err().lines().filter(line -> line.startsWith("las:")))
                    .singleElement()
                    .asString()
                    .contains("refuses " + left)
                    .doesNotContain("Also", "Exception");
        }
    }

    /** The first release needed Describe on all its topics, which was granted either by name or by prefix. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onAClusterOfTheFirstReleaseOnlyTheSchedulerNeedsAChange(boolean byPrefix) throws Exception {
        createThoseOfTheFirstRelease();
        List<Right> describe = byPrefix
                ? List.of(new Right("Describe", "topics that start with", prefix + "."))
                : existing().stream()
                        .map(name -> new Right("Describe", "topic", name))
                        .toList();
        List<Right> added = Right.documented("schedule", prefix).stream()
                .filter(right -> right.name().matches(".*(queue-reports|settings)"))
                .toList();
        User scheduler = secured.user(
                        prefix,
                        Right.documented("schedule", prefix).stream()
                                .filter(right -> !added.contains(right))
                                .toList())
                .grant(describe);

        Las.Result refused = Las.run(command("schedule", scheduler));

        assertThat(refused.exitCode()).isEqualTo(1);
        assertThat(refused.err().lines())
                .singleElement()
                .asString()
                .contains("the topic " + topics.queueReports(), "reate it with 2 partitions", "Read")
                .contains("the topic " + topics.settings(), "reate it with 1 partition and cleanup.policy=compact");

        send(all, new ProducerRecord<>(topics.commands(), "a", all.commands().encode(command())));
        assertThat(Las.run(command("actuate", role("actuate").grant(describe))).out())
                .contains("\"key\":\"a\"");
        try (Background tail = new Background(command("tail", role("tail").grant(describe)))) {
            await().atMost(Processes.PATIENCE)
                    .failFast(tail::check)
                    .until(() -> values(all.arrivals()).stream().anyMatch(arrival -> arrival.getWork() == 1));
            assertThat(role("tail").grant(describe).cluster().ensureTopics(OptionalInt.empty()))
                    .isEqualTo(2);
            assertThat(existing()).doesNotContain(topics.queueReports());

            create(topics.queueReports(), topics.keySettings(), topics.settings());
            try (Background schedule = new Background(command("schedule", scheduler.grant(added)))) {
                await().atMost(Processes.PATIENCE)
                        .failFast(schedule::check)
                        .until(() -> values(all.commands()).stream()
                                .anyMatch(command -> command.getKey().equals("log")));
            }
        }
    }

    @Test
    void aCommandCreatesTheMissingTopicsThatItMay() throws Exception {
        create(topics.arrivals());
        User user = role("actuate")
                .grant(List.of(
                        new Right("Describe", "topics that start with", prefix + "."),
                        new Right("Create", "topic", topics.queueReports())));

        assertThat(Las.run(command("actuate", user)).err())
                .contains("the topic " + topics.commands() + " is missing, and the broker refuses Create on it");
        assertThat(existing()).containsExactlyInAnyOrder(topics.arrivals(), topics.queueReports());

        user.grant(List.of(new Right("Create", "topics that start with", prefix + ".")));
        assertThat(Las.run(command("actuate", user)).exitCode()).isZero();
        assertThat(existing()).hasSize(8);
        assertThat(all.ensureTopics(OptionalInt.empty())).isEqualTo(2);
    }

    @Test
    void aChangelogThatCannotBeCreatedIsDescribed() throws Exception {
        all.ensureTopics(OptionalInt.of(3));

        assertThat(Las.run(command("schedule", role("schedule"))).err())
                .contains(
                        changelog + " is missing, and the broker refuses Create",
                        "3 partitions and cleanup.policy=compact and max.message.bytes=8388608");
    }

    @Test
    void aProgramNeedsOnlyTheRightsOfWhatItDoes() throws Exception {
        createAll();
        send(all, new ProducerRecord<>(topics.commands(), "a", all.commands().encode(command())));
        JobArrival arrival = new JobArrival(Instant.EPOCH, 3.0, null, null);
        Cluster reader = role("actuate").cluster();
        all.arrivals();
        Cluster writer = secured.user(
                        prefix,
                        List.of(
                                new Right("Write", "topic", topics.arrivals()),
                                new Right("Read", "subject", topics.arrivals() + "-value")))
                .cluster();

        assertThat(List.of(reader.ensureTopics(OptionalInt.empty()), writer.ensureTopics(OptionalInt.of(2))))
                .containsOnly(2);
        Codec<SpeedCommand> commands = reader.commands();
        send(
                writer,
                new ProducerRecord<>(topics.arrivals(), "a", writer.arrivals().encode(arrival)));

        assertThat(commands.decode(
                        TestCluster.records(reader, topics.commands()).get(0).value()))
                .isEqualTo(command());
        assertThat(values(all.arrivals())).containsExactly(arrival);
        assertThatThrownBy(() -> commands.encode(command()))
                .isInstanceOf(ServiceException.class)
                .hasMessageContaining("refuses Write on the subject " + topics.commands() + "-value");
        Cluster stranger = secured.user(prefix, List.of()).cluster();
        assertThatThrownBy(() -> stranger.ensureTopics(OptionalInt.empty())).hasMessageContaining("refuses Describe");
    }

    @Test
    void aRightThatIsTakenAwayLaterIsNamed() throws Exception {
        createAll();
        User source = role("tail");
        User actuator = role("actuate");
        send(all, new ProducerRecord<>(topics.commands(), "a", all.commands().encode(command())));
        try (Background tail = new Background(command("tail", source));
                Background print = new Background("actuate", "print", "--json", actuator.options())) {
            await().atMost(Processes.PATIENCE)
                    .until(() ->
                            !values(all.arrivals()).isEmpty() && print.log().contains("\"a\""));

            source.revokeAll();
            actuator.revokeAll();

            await().atMost(Processes.PATIENCE)
                    .untilAsserted(() -> assertThat(tail.log() + print.log())
                            .contains(
                                    "refuses Write on the topic " + topics.arrivals(),
                                    "refuses Read on the topic " + topics.commands()));
        }
    }

    private static SpeedCommand command() {
        SpeedCommand command = new SpeedCommand();
        command.setKey("a");
        command.setPolicy("avr");
        command.setValidFrom(Instant.EPOCH);
        command.setValidUntil(Instant.EPOCH);
        return command;
    }
}
