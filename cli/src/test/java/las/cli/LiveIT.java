package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.LongStream;
import las.actuator.CommandReader;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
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

/** The live path with one-second steps. Nothing here is timed: a slow machine makes work late, which is counted. */
class LiveIT {
    private static final Settings SETTINGS = Settings.builder()
            .step(Duration.ofSeconds(1))
            .deadline(Duration.ofSeconds(4))
            .build();

    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();

    @TempDir
    Path directory;

    @Test
    void aBurstDrainsOnTimeTheSpeedEndsAtZeroAndThenFallsBack() throws Exception {
        Path log = Files.createFile(directory.resolve("access.log"));
        Path quota = Files.writeString(directory.resolve("cpu.max"), "max 100000\n");
        List<SpeedCommand> commands;
        try (Processes processes = new Processes(directory)) {
            Process scheduler = processes.start(
                    "schedule",
                    "Health and metrics",
                    "schedule",
                    "--step",
                    "1s",
                    "--deadline",
                    "4s",
                    "--state-dir",
                    directory.resolve("state"),
                    "--http-port",
                    0,
                    test.options());
            String status = Background.url(processes.log("schedule")).orElseThrow();
            processes.start(
                    "tail",
                    "starting at its end",
                    "tail",
                    log,
                    "--position-file",
                    directory.resolve("position"),
                    test.options());
            Process actuator = processes.start(
                    "cgroup",
                    "",
                    "actuate",
                    "cgroup",
                    "--root",
                    directory,
                    "--cgroup",
                    "/",
                    "--capacity",
                    100,
                    "--max",
                    20,
                    "--fallback",
                    7,
                    "--patience",
                    "2s",
                    test.options());
            // The heartbeats of a quiet log give commands of speed 0.
            awaitQuota(quota, 1_000);
            await().atMost(Processes.PATIENCE)
                    .until(() -> Processes.get(status + "/health/ready").statusCode() == 200);

            Inputs.append(log, Inputs.logLine(Instant.now(), 1).repeat(400));

            await().atMost(Processes.PATIENCE).until(() -> hasDrained(test.values(cluster.commands())));
            awaitQuota(quota, 1_000);
            assertThat(Processes.get(status + "/metrics").body())
                    .contains("las_arrived_work_total{clock=\"live\",key=\"default\"} 400.0");

            Processes.stop(scheduler);
            awaitQuota(quota, 700_000);
            commands = test.values(cluster.commands());
            // The burst's commands last a second, so a look at the quota can miss them all. This one lasts.
            test.send(List.of(TestCluster.commandForAnHour(cluster.commands(), "default", 0, Instant.now(), 250)));
            awaitQuota(quota, 250_000);
            Processes.stop(actuator);
            assertThat(quota).hasContent("max 100000");
            assertThat(processes.log("schedule"))
                    .contains("waits at most 4s (deadline) + 1s (step) + 500ms (grace)", "Stopped.");
        }

        double due = 0;
        for (int i = 0; i < commands.size(); i++) {
            due += (i >= 3 ? commands.get(i - 3).getArrivedWork() : 0)
                    - commands.get(i).getWork();
            assertThat(due).isLessThanOrEqualTo(1e-9);
            assertThat(commands.get(i).getStep()).isEqualTo(commands.get(0).getStep() + i);
        }
        assertThat(commands.stream().mapToDouble(SpeedCommand::getWork).sum()).isCloseTo(400, within(1e-9));
        assertThat(commands.get(commands.size() - 1).getSpeed()).isZero();
    }

    @Test
    void afterAnOutageEachRecordFindsItsOwnStepAndTransactionMarkersStopNoClock() {
        cluster.ensureTopics(OptionalInt.empty());
        Codec<JobArrival> codec = cluster.arrivals();
        Instant first = Instant.now().minusSeconds(60);
        int home = Utils.toPositive(Utils.murmur2(new byte[] {'a'})) % 4;
        try (Producer<String, byte[]> producer = cluster.producer(Map.of("transactional.id", test.prefix()))) {
            producer.initTransactions();
            producer.beginTransaction();
            for (int i = 0; i < 30_000; i++) {
                Instant time = first.plusMillis(i);
                var unused = producer.send(new ProducerRecord<>(
                        codec.topic(),
                        null,
                        time.toEpochMilli(),
                        "a",
                        codec.encode(new JobArrival(time, 1.0, null, null))));
            }
            // Far more predictions than one poll holds, all sent before the arrivals. Only the last is for their key.
            Codec<PredictionUpdate> updates = cluster.predictions();
            Instant issued = Instant.ofEpochSecond(first.getEpochSecond() - 1);
            byte[] update =
                    updates.encode(new PredictionUpdate(issued, issued, 1000L, Collections.nCopies(100, 7.0), null));
            for (int i = 20_000; i >= 0; i--) {
                var unused = producer.send(
                        new ProducerRecord<>(updates.topic(), home, issued.toEpochMilli(), i == 0 ? "a" : "", update));
            }
            producer.commitTransaction();
        }

        for (int run = 0; run < 2; run++) {
            try (SchedulerService scheduler = test.scheduler(SETTINGS, directory)) {
                long now = Instant.now().getEpochSecond();
                await().atMost(Processes.PATIENCE)
                        .failFast(scheduler::check)
                        .until(() ->
                                test.values(cluster.commands()).stream().anyMatch(command -> command.getStep() >= now));
            }
        }

        List<SpeedCommand> commands = test.values(cluster.commands());
        assertThat(commands.subList(1, 30))
                .allMatch(
                        command -> command.getArrivedWork() == 1000 && Objects.equals(command.getPredictedWork(), 7.0));
        assertThat(commands)
                .allMatch(command -> command.getLateWork() == 0)
                .extracting(SpeedCommand::getStep)
                .doesNotHaveDuplicates();
    }

    @Test
    void anActuatorStartsFromACommandThatIsOldButStillValid() {
        cluster.ensureTopics(OptionalInt.empty());
        Instant now = Instant.now();
        test.send(LongStream.of(-2, -1, 0)
                .mapToObj(hour -> TestCluster.commandForAnHour(
                        cluster.commands(), "a", hour, now.plusSeconds(3600 * hour - 1800), 0))
                .toList());

        try (CommandReader reader = new CommandReader(cluster, Set.of("a"))) {
            assertThat(reader.startAtCurrent(now))
                    .extracting(SpeedCommand::getStep)
                    .containsExactly(0L);
        }
    }

    private static boolean hasDrained(List<SpeedCommand> commands) {
        return commands.stream().mapToDouble(SpeedCommand::getArrivedWork).sum() >= 400
                && commands.get(commands.size() - 1).getBacklog() == 0
                && commands.get(commands.size() - 1).getSpeed() == 0;
    }

    /** Only for a quota that stays until the test moves on. A file that is half written equals none. */
    private static void awaitQuota(Path file, int micros) {
        await().atMost(Processes.PATIENCE).until(() -> Files.readString(file), (micros + " 100000\n")::equals);
    }
}
