package las.cli;

import static las.cli.Processes.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import las.cli.dev.EmbeddedRegistry;
import las.core.Settings;
import las.producer.Publisher;
import las.producer.Replay;
import las.stream.service.SchedulerService;
import las.traces.Forecasts;
import las.traces.Trace;
import las.traces.read.ReadOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Does harm to real processes during a replay of many keys, and compares the committed commands with those of an
 * undisturbed run. {@code scripts/recovery} runs more rounds, with other seeds.
 */
class RecoveryIT {
    private static final int ROUNDS = Integer.getInteger("las.rounds", 1);
    private static final long SEED = Long.getLong("las.seed", 1);
    private static final int KEYS = 24;
    private static final int STEPS = 300 * ROUNDS;

    private enum Fault {
        KILL_SCHEDULER,
        WIPE_STATE,
        SECOND_INSTANCE,
        KILL_BROKER
    }

    private final SplittableRandom random = new SplittableRandom(SEED);

    /** The replay may send up to this step. Each fault lets it go further, so that there is always work in flight. */
    private final AtomicInteger allowedStep = new AtomicInteger();

    @TempDir
    Path directory;

    private Processes processes;
    private TestCluster test;
    private List<Object> dev;
    private Process broker;
    private Process scheduler;
    private long lastStep;

    @Test
    void noCommandIsLostOrDoubled() throws Exception {
        Path table = Inputs.manyKeys(
                directory,
                IntStream.range(0, KEYS).mapToObj(key -> "host" + key).toList(),
                STEPS);
        Trace trace = Trace.read(
                List.of(table.toString()),
                ReadOptions.defaults(Duration.ofMinutes(10)).forCompanion("key"),
                false,
                note -> {});
        Replay replay =
                new Replay(trace, key -> Forecasts.previousSeason(trace.work(key), trace.step(), ZoneOffset.UTC, 1), 1);
        int expected = trace.keys().stream()
                .mapToInt(key -> trace.work(key).length() + 19)
                .sum();

        TestCluster calm = TestCluster.fresh();
        try (SchedulerService undisturbed = calm.scheduler(Settings.builder().build(), directory.resolve("calm"));
                Publisher publisher = new Publisher(calm.cluster())) {
            replay.send(publisher, Double.POSITIVE_INFINITY, step -> undisturbed.check());
            awaitCommands(calm, expected);
        }

        try (Processes started = new Processes(directory)) {
            processes = started;
            try {
                disturbed(replay, expected);
            } catch (Exception | AssertionError e) {
                throw new AssertionError("seed " + SEED + ", scheduler's log:\n" + processes.log("first"), e);
            }
            assertThat(byKey(test)).isEqualTo(byKey(calm));
            assertThat(test.records(test.cluster().topics().deadLetters())).isEmpty();
        }
    }

    private void disturbed(Replay replay, int expected) throws Exception {
        int port = Processes.freePort();
        dev = List.of("dev", "--port", port, "--registry-port", 0, "--data-dir", directory.resolve("dev"));
        broker = processes.start("dev", "Ready", dev);
        EmbeddedRegistry registry = new EmbeddedRegistry(directory.resolve("registry.json"), Processes.freePort());
        int registryPort = registry.port();
        test = new TestCluster("127.0.0.1:" + port, registry.url(), "las");
        scheduler = startScheduler("first");
        try (Publisher publisher = new Publisher(test.cluster())) {
            FutureTask<Void> sending = new FutureTask<>(() -> {
                replay.send(publisher, Double.POSITIVE_INFINITY, this::pace);
                return null;
            });
            Thread thread = new Thread(sending);
            thread.setDaemon(true);

            // The scheduler has not yet looked up the schemas of its input, so it cannot do without the registry.
            registry.close();
            thread.start();
            allowedStep.set(10);
            await().atMost(PATIENCE)
                    .until(() -> processes.log("first").contains("Waiting: cannot reach the schema registry"));
            Thread.sleep(ROUNDS > 1 ? 15_000 : 0);
            registry = new EmbeddedRegistry(directory.resolve("registry.json"), registryPort);

            List<Fault> faults = new ArrayList<>();
            Collections.nCopies(ROUNDS, List.of(Fault.values())).forEach(faults::addAll);
            Collections.shuffle(faults, new Random(SEED));
            for (Fault fault : faults) {
                makeProgress(STEPS / (2 * faults.size() + 1));
                inflict(fault, STEPS / (2 * faults.size() + 1));
            }
            allowedStep.set(Integer.MAX_VALUE);
            sending.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            awaitCommands(test, expected);
            Processes.stop(scheduler);
        } finally {
            registry.close();
        }
    }

    private void inflict(Fault fault, int steps) throws Exception {
        switch (fault) {
            case KILL_SCHEDULER, WIPE_STATE -> {
                Processes.kill(scheduler);
                if (fault == Fault.WIPE_STATE) {
                    Utils.delete(directory.resolve("first").toFile());
                }
                scheduler = startScheduler("first");
            }
            case SECOND_INSTANCE -> {
                Process second = startScheduler("second");
                String url = Background.url(processes.log("second")).orElseThrow();
                await().atMost(PATIENCE)
                        .until(() -> Processes.get(url + "/health/ready").statusCode() == 200);
                makeProgress(steps);
                Processes.stop(second);
            }
            case KILL_BROKER -> {
                Processes.kill(broker);
                allowedStep.addAndGet(steps);
                broker = processes.start("dev", "Ready", dev);
            }
        }
    }

    private Process startScheduler(String name) throws IOException {
        return processes.start(
                name,
                "Health and metrics",
                "schedule",
                "--state-dir",
                directory.resolve(name),
                "--http-port",
                0,
                test.options());
    }

    /** Waits until the scheduler has caught up, lets the replay go on, and returns at a random moment while it does. */
    private void makeProgress(int steps) throws InterruptedException {
        awaitCommands(test, KEYS * (allowedStep.get() - 12));
        allowedStep.addAndGet(steps);
        Thread.sleep(100 + random.nextInt(15 * steps));
    }

    private void pace(long step) {
        if (step > lastStep) {
            await().forever()
                    .pollDelay(Duration.ofMillis(20))
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> step <= allowedStep.get());
            lastStep = step;
        }
    }

    private static void awaitCommands(TestCluster cluster, int count) {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(400))
                .until(() ->
                        cluster.records(cluster.cluster().topics().commands()).size() >= count);
    }

    /** Each key's commands in order, as their Avro bytes without the schema's id. */
    private static Map<String, List<String>> byKey(TestCluster cluster) {
        return cluster.records(cluster.cluster().topics().commands()).stream()
                .collect(Collectors.groupingBy(
                        ConsumerRecord::key,
                        Collectors.mapping(
                                record -> HexFormat.of().formatHex(record.value(), 5, record.value().length),
                                Collectors.toList())));
    }
}
