package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.stream.roster.ClusterSettings;
import las.stream.roster.Instance;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The instances of a scheduler agree on their settings, and other commands take them from the cluster. */
@Timeout(180)
class ClusterSettingsIT {
    private static final List<String> USUAL = List.of("--step", "2s", "--deadline", "10m");

    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();

    @TempDir
    Path directory;

    private List<String> schedule(String name, Object... settings) {
        return Las.words(
                "schedule",
                "--partitions",
                2,
                "--http-port",
                0,
                "--state-dir",
                directory.resolve(name),
                Las.words(settings),
                test.options());
    }

    private Optional<String> inForce(String flag) {
        return ClusterSettings.read(cluster).inForce().flatMap(flags -> flags.get(flag));
    }

    private List<Instance> instances() {
        return ClusterSettings.readWithInstances(cluster).instances().orElseThrow();
    }

    private void awaitCommandFor(String key) {
        test.send(List.of(new ProducerRecord<>(
                cluster.topics().arrivals(),
                key,
                cluster.arrivals().encode(new JobArrival(Instant.now(), 600.0, null, null)))));
        await().until(() -> test.values(cluster.commands()).stream()
                .anyMatch(command -> command.getKey().equals(key) && command.getBacklog() > 0));
    }

    @Test
    void aNewcomerWithOtherSettingsIsRefusedUnlessItsChangeIsRolling() {
        try (Background first = new Background(schedule("first", USUAL))) {
            await().failFast(first::check).until(() -> instances().size() == 1);

            Las.Result forgotten = Las.run(schedule("second", "--deadline", "20m", "--max-speed", "90/m"));
            Las.Result twin = Las.run(schedule("first", "--step", "2s", "--deadline", "4s"));
            Las.Result step = Las.run(schedule("second", "--step", "1s", "--deadline", "10m", "--rolling-change"));

            assertThat(List.of(forgotten, twin, step)).allSatisfy(refused -> {
                assertThat(refused.exitCode()).isEqualTo(2);
                assertThat(refused.err())
                        .hasLineCount(1)
                        .contains("process " + ProcessHandle.current().pid());
            });
            assertThat(forgotten.err())
                    .contains(
                            "--step is 10m here and 2s there",
                            "--deadline is 20m here and 10m there",
                            "--max-speed is 1.5 here and not set there")
                    .doesNotContain("--policy", "--rolling-change");
            assertThat(twin.err()).contains("--deadline is 4s here and 10m there", "--rolling-change");
            assertThat(step.err()).contains("The step cannot change one instance at a time");
            assertThat(instances()).hasSize(1);

            try (Background rolled = new Background(schedule("second", USUAL, "--policy", "avr", "--rolling-change"))) {
                await().failFast(rolled::check).until(() -> inForce("policy").equals(Optional.of("avr")));
                assertThat(instances())
                        .extracting(instance -> instance.flags().get("policy").orElseThrow())
                        .containsExactly("adaptive", "avr");
            }
            await().failFast(first::check).until(() -> inForce("policy").equals(Optional.of("adaptive")));
        }
    }

    @Test
    void ofNewcomersThatStartAtOnceOnlyOneStays() {
        try (Background a = new Background(schedule("a", USUAL, "--policy", "avr"));
                Background b = new Background(schedule("b", USUAL, "--policy", "oa"));
                Background c = new Background(schedule("c", USUAL, "--policy", "asap"))) {
            await().until(() ->
                    List.of(a, b, c).stream().noneMatch(one -> one.log().isEmpty()));

            assertThat(List.of(a.log(), b.log(), c.log()))
                    .satisfiesExactlyInAnyOrder(
                            log -> assertThat(log)
                                    .startsWith("Scheduling with "
                                            + inForce("policy").orElseThrow()),
                            log -> assertThat(log).contains("other settings is running"),
                            log -> assertThat(log).contains("other settings is running"));
        }
    }

    /** The test writes what a newcomer would that found the instance paused, and then answers as that newcomer. */
    @Test
    void anInstanceThatWasTakenForDeadStopsIfItsSuccessorDiffers() {
        try (Background woken = new Background(schedule("woken", USUAL))) {
            await().failFast(woken::check).until(() -> instances().size() == 1);
            String topic = cluster.topics().settings();
            byte[] successor = """
                    {"format": 1, "settings": {"step": "5s"}, "group": "%s.scheduler", "ticket": 0, "running": true}
                    """.formatted(test.prefix()).getBytes(StandardCharsets.UTF_8);
            ProducerRecord<String, byte[]> answer = new ProducerRecord<>(topic, "instance/successor", successor);

            test.send(List.of(
                    answer,
                    new ProducerRecord<>(topic, "instance/" + instances().get(0).id(), null)));

            await().untilAsserted(() -> {
                test.send(List.of(answer));
                assertThat(woken.log()).contains("was taken for dead", "--step is 2s here and 5s there");
            });
        }
    }

    @Test
    void aCrashedInstanceIsReplacedAndARefusedOneLeavesNoSettings() throws IOException {
        List<String> session = List.of("--kafka", "session.timeout.ms=6000");
        try (Processes processes = new Processes(directory)) {
            Process crashed = processes.start("crashed", "Scheduling with", schedule("crashed", USUAL, session));
            awaitCommandFor("a");
            Processes.kill(crashed);
        }

        Las.Result refused = Las.run(schedule("other", "--step", "1s", "--deadline", "10m"));

        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("still has work that was scheduled with --step 2s");
        assertThat(inForce("step")).contains("2s");
        try (Background again = new Background(schedule("other", USUAL, "--policy", "avr"))) {
            await().failFast(again::check)
                    .until(() -> test.values(cluster.commands()).stream()
                            .map(SpeedCommand::getPolicy)
                            .anyMatch("avr"::equals));
            assertThat(inForce("policy")).contains("avr");
        }
        assertThat(instances()).isEmpty();
        assertThat(inForce("policy")).contains("avr");
    }

    @Test
    void predictAndReplayTakeTheSchedulersStep() throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "1\n2\n");
        cluster.ensureTopics(OptionalInt.of(2));
        assertThat(Las.run("replay", work, "--step", "1s", test.options()).err())
                .contains("Assuming that the scheduler has --step 1s, since no scheduler has");

        try (Background scheduler = new Background(schedule("only", USUAL))) {
            scheduler.awaitUrl();
            assertThat(Las.run("predict", work, "--start", "now", test.options())
                            .err())
                    .contains("Using the scheduler's --step 2s");
            assertThat(Las.run("replay", work, "--key", "taken", test.options()).exitCode())
                    .isZero();
            assertThat(Las.run("replay", work, "--key", "part", "--step", "1s", test.options())
                            .exitCode())
                    .isZero();
            int sent = test.records(cluster.topics().arrivals()).size();

            assertThat(List.of(
                            Las.run("predict", work, "--step", "10m", test.options()),
                            Las.runWith(Map.of("LAS_STEP", "1s"), "predict", work, test.options()),
                            Las.run("replay", work, "--step", "3s", test.options()),
                            Las.run("replay", work, "--step", "1s", "--forecast", work, test.options())))
                    .allSatisfy(wrong -> {
                        assertThat(wrong.exitCode()).isEqualTo(2);
                        assertThat(wrong.err()).contains("and the scheduler's is 2s");
                    });

            assertThat(test.records(cluster.topics().arrivals())).hasSize(sent);
            assertThat(test.values(cluster.predictions()))
                    .extracting(PredictionUpdate::getStepMillis)
                    .containsExactly(Duration.ofSeconds(2).toMillis());
            await().untilAsserted(() -> assertThat(test.values(cluster.commands()))
                    .extracting(SpeedCommand::getKey)
                    .contains("taken", "part"));
            assertThat(test.records(cluster.topics().deadLetters())).isEmpty();
        }
    }
}
