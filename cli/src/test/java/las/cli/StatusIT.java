package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.schemas.Codec;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusIT {
    private static final Duration STEP = Duration.ofMinutes(10);

    private final TestCluster test = TestCluster.fresh();
    private final Instant now = Instant.now();
    private final List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    private Codec<SpeedCommand> codec;

    private Las.Result status(Object... more) {
        return Las.run("status", test.options(), List.of(more));
    }

    /** Adds a command as release 0.1.0 wrote it, with {@code changes}. */
    private void add(String key, int stepsAgo, double speed, Consumer<SpeedCommand> changes) {
        if (codec == null) {
            test.cluster().ensureTopics(OptionalInt.empty());
            codec = test.cluster().commands();
        }
        Instant from = now.minus(STEP.multipliedBy(stepsAgo)).minusSeconds(10);
        long step = from.getEpochSecond() / STEP.toSeconds() - 1;
        SpeedCommand command = new SpeedCommand(
                key,
                step,
                from,
                from.plus(STEP),
                600 * speed,
                speed,
                speed,
                "oa",
                false,
                0.0,
                0.0,
                0.0,
                null,
                null,
                null);
        changes.accept(command);
        records.add(new ProducerRecord<>(codec.topic(), null, from.toEpochMilli(), key, codec.encode(command)));
    }

    private void send() {
        try (Producer<String, byte[]> producer = test.cluster().producer(Map.of("batch.size", 1 << 17))) {
            records.forEach(record -> {
                var unused = producer.send(record);
            });
        }
    }

    @Test
    void whatIsNotKnownOrNoLongerHoldsIsNeverShownAsAFigure() {
        add("stale", 3, 0, command -> {});
        add("measured", 1, 99, command -> {});
        add("measured", 0, 5, command -> {
            command.setReason("catching-up");
            command.setQueueDepth(1200.0);
            command.setEfficiency(0.75);
            command.setReplicas(3);
            command.setMissedWork(7.0);
            command.setOldestWaitMillis(90_000L);
            command.setSourceAgeMillis(40L);
        });
        add("measured", 0, 77, command -> command.setReplayId(1L));
        add("old\u001b[2J", 0, 2, command -> {});
        add("silent", 0, 0, command -> {
            command.setValidUntil(command.getValidFrom());
            command.setSilentSource("tail a.log");
            command.setSourceAgeMillis(60_000L);
            command.setOldestWaitMillis(0L);
        });
        records.add(new ProducerRecord<>(codec.topic(), "junk", new byte[1]));
        send();

        String text = status().out();
        JsonNode json = status("--json").json();

        assertThat(text.replaceAll("  (\\d+m )?\\d+[ms] ago", " AGO")
                        .replaceAll(" +", " ")
                        .lines())
                .containsSubsequence(
                        "4 keys: 2 with work, 1 with a silent source, 1 with a stale command.",
                        "measured 5 1,200 1m 30s 40ms AGO catching-up, 3 replicas, workers do 75% of a command, 7 missed",
                        "old?[2J 2 ~2 ? ? AGO ?",
                        "silent ? ? ? 1m AGO silent: tail a.log",
                        "stale ? ? ? ? AGO stale: the speed was 0");
        assertThat(text).contains("It is not known whether a scheduler runs", "Warning: Skipped 1 record");
        assertThat(json.path("scheduler").asText()).isEqualTo("unknown");
        assertThat(json.findValuesAsText("state")).containsExactly("current", "current", "silent", "stale");
        assertThat(json.findValuesAsText("speed")).containsExactly("5.0", "2.0", "null", "null");
        assertThat(json.findValuesAsText("backlog")).containsExactly("1200.0", "2.0", "null", "null");
        assertThat(json.findValuesAsText("reported")).containsExactly("true", "false", "false", "false");
        assertThat(json.findValuesAsText("oldestWaitMillis")).containsExactly("90000", "null", "null", "null");
        assertThat(json.findValuesAsText("sourceAgeMillis")).containsExactly("40", "null", "60000", "null");
    }

    @Test
    void ofAHundredThousandKeysItCountsAllAndShowsTheBusiestOrTheNamed() {
        add("retired", 9, 0, command -> {});
        for (int key = 0; key < 100_000; key++) {
            add("k" + key, 0, key % 1000 == 7 ? key : 0, command -> {});
        }
        send();

        assertThat(status("--top", 2).out().lines().map(line -> line.replaceFirst("  .*", "")))
                .contains(
                        "100,001 keys: 100 with work, 99,900 idle, 1 with a stale command. Only the busiest are shown."
                                + " --top shows more than 2, and --key any.")
                .containsSequence("Key", "k99007", "k98007", "");
        assertThat(status("--json", "--key", "k0", "--key", "retired", "--key", "nowhere")
                        .json()
                        .findValuesAsText("state"))
                .containsExactly("current", "stale", "unknown");
    }

    @Test
    void itCoversEveryInstanceAndTellsWhenAllHaveStopped(@TempDir Path directory) {
        Settings settings = Settings.builder()
                .step(Duration.ofSeconds(1))
                .deadline(Duration.ofMinutes(5))
                .build();
        assertThat(Las.run("settings", "--key", "k3", "--deadline", "10m", test.options())
                        .exitCode())
                .isZero();
        try (SchedulerService first = test.scheduler(settings, directory.resolve("a"));
                SchedulerService second = test.scheduler(settings, directory.resolve("b"))) {
            Codec<JobArrival> arrivals = test.cluster().arrivals();
            byte[] work = arrivals.encode(new JobArrival(Instant.now(), 600.0, null, null));
            test.send(IntStream.range(0, 12)
                    .mapToObj(key -> new ProducerRecord<>(arrivals.topic(), "k" + key, work))
                    .toList());

            await().failFast(first::check).failFast(second::check).untilAsserted(() -> {
                JsonNode json = status("--json").json();
                assertThat(json.path("instances")).hasSize(2);
                assertThat(json.at("/counts/busy").asInt()).isEqualTo(12);
                assertThat(json.at("/keys/11/ownSettings/deadline").asText()).isEqualTo("10m");
                assertThat(json.at("/settings/deadline").asText()).isEqualTo("5m");
                assertThat(json.findValuesAsText("reason")).hasSize(12).isSubsetOf("deadline", "forecast");
            });
        }

        await().untilAsserted(() -> assertThat(status().out())
                .contains(
                        "The scheduler is stopped.",
                        "--deadline 5m",
                        "12 keys",
                        "\"k3\" has its own settings: --deadline 10m"));
    }

    @Test
    void itCreatesNoTopic() throws Exception {
        assertThat(status().out()).contains("There is no topic " + test.prefix() + ".speed-commands");
        try (Admin admin = test.cluster().admin()) {
            assertThat(admin.listTopics().names().get()).noneMatch(name -> name.startsWith(test.prefix() + "."));
        }
    }
}
