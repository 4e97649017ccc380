package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static las.stream.Pipeline.ARRIVALS;
import static las.stream.Pipeline.PREDICTIONS;
import static las.stream.Pipeline.REPORTS;
import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaitingRecordsTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();
    private static final int NEW = FakeRegistry.FIRST_ID + 1;
    private static final int OTHER = FakeRegistry.FIRST_ID + 2;
    private static final String WAITING = "waiting for schema " + NEW;

    private final RuntimeException away = new TimeoutException("it is away");
    private final RuntimeException refusal = new AuthorizationException("it refuses");
    private final Pipeline pipeline = new Pipeline(AVR);

    @AfterEach
    void stop() {
        pipeline.close();
    }

    private byte[] live(String key, double work, int id) {
        byte[] value = FakeRegistry.withId(id, ARRIVALS.encode(new JobArrival(pipeline.now, work, null, null)));
        pipeline.send(ARRIVALS.topic(), key.getBytes(UTF_8), value, pipeline.now);
        return value;
    }

    private List<SpeedCommand> commandsOf(String key) {
        return pipeline.commands().stream()
                .filter(command -> command.getKey().equals(key))
                .toList();
    }

    private static String header(TestRecord<byte[], byte[]> letter, String name) {
        return new String(letter.headers().lastHeader(name).value(), UTF_8);
    }

    @Test
    void aKeyFallsBackWhileItsArrivalWaitsAndThenGetsItAsLateWork() {
        pipeline.registry.failures.put(NEW, refusal);
        pipeline.live("a", 3);
        pipeline.live("b", 30);
        live("a", 60, NEW);
        pipeline.runTo(15);
        pipeline.live("a", 6);
        pipeline.runTo(22);

        assertThat(pipeline.metrics.scrape()).contains("las_waiting_records 1.0");
        assertThat(pipeline.metrics.schemaWaits().warnings())
                .containsExactly("Records of las.job-arrivals wait for schema " + NEW + ": it refuses.");

        pipeline.registry.failures.clear();
        pipeline.runTo(32);

        assertThat(commandsOf("b")).hasSize(3).allMatch(command -> command.getSilentSource() == null);
        assertThat(commandsOf("a"))
                .extracting(
                        SpeedCommand::getArrivedWork,
                        SpeedCommand::getLateWork,
                        SpeedCommand::getSilentSource,
                        command -> command.getValidUntil().isAfter(command.getValidFrom()))
                .containsExactly(
                        tuple(3.0, 0.0, WAITING, false),
                        tuple(6.0, 0.0, WAITING, false),
                        tuple(60.0, 60.0, null, true));
        assertThat(pipeline.metrics.scrape()).contains("las_waiting_records 0.0");
        assertThat(pipeline.metrics.schemaWaits().warnings()).isEmpty();
        assertThat(pipeline.deadLetters()).isEmpty();
    }

    @Test
    void aSchemaThatComesWithinTheStepLeavesNoTrace() {
        pipeline.registry.failures.put(NEW, away);
        live("a", 30, NEW);
        pipeline.runTo(3);
        pipeline.registry.failures.clear();
        pipeline.runTo(12);

        assertThat(pipeline.commands())
                .extracting(SpeedCommand::getArrivedWork, SpeedCommand::getLateWork, SpeedCommand::getSilentSource)
                .containsExactly(tuple(30.0, 0.0, null));
    }

    @Test
    void aWaitingReportMeansTheFallbackAndAWaitingPredictionDoesNot() {
        pipeline.registry.failures.put(NEW, away);
        pipeline.live("a", 3);
        pipeline.live("b", 3);
        byte[] report = REPORTS.encode(new QueueReport(START, 9.0, List.of()));
        byte[] update = PREDICTIONS.encode(new PredictionUpdate(START, START, 10_000L, List.of(1.0), null));
        pipeline.send(REPORTS.topic(), "a".getBytes(UTF_8), FakeRegistry.withId(NEW, report), START);
        pipeline.send(PREDICTIONS.topic(), "b".getBytes(UTF_8), FakeRegistry.withId(NEW, update), START);
        pipeline.runTo(12);

        assertThat(pipeline.commands())
                .extracting(SpeedCommand::getKey, SpeedCommand::getSilentSource)
                .containsExactlyInAnyOrder(tuple("a", WAITING), tuple("b", null));
    }

    @Test
    void aNewHeartbeatDoesNotOvertakeThoseThatWaited() {
        pipeline.registry.failures.put(NEW, away);
        for (int second = 0; second <= 14; second++) {
            pipeline.runTo(second);
            if (second == 14) {
                pipeline.registry.failures.clear();
                pipeline.now = pipeline.now.plusSeconds(5);
            }
            JobArrival beat = new JobArrival(pipeline.now, 1.0, null, null, new Heartbeat("tail", 4_000L));
            pipeline.send(
                    ARRIVALS.topic(),
                    "a".getBytes(UTF_8),
                    FakeRegistry.withId(NEW, ARRIVALS.encode(beat)),
                    pipeline.now);
        }
        pipeline.runTo(22);

        assertThat(pipeline.commands())
                .extracting(SpeedCommand::getArrivedWork, SpeedCommand::getSilentSource)
                .containsExactly(tuple(15.0, null));
    }

    /** Each record has one of two schemas, which come and go at random, as do restarts. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aReplayGetsTheCommandsOfAnUndisturbedRun(int seed) {
        Settings settings = Pipeline.settings(PolicyKind.LAS).build();
        List<List<SpeedCommand>> runs = new ArrayList<>();
        for (boolean disturbed : List.of(false, true)) {
            try (Pipeline run = new Pipeline(settings)) {
                run.idleTimeout = Duration.ofDays(1);
                run.restart(settings);
                replay(run, settings, new SplittableRandom(seed), disturbed);
                runs.add(run.commands());
                assertThat(run.deadLetters()).isEmpty();
                assertThat(run.storedOfKeys().keySet())
                        .noneMatch(key -> ByteBuffer.wrap(key.get()).getLong(1) == -5);
            }
        }

        assertThat(runs.get(0)).hasSize(62).anyMatch(command -> command.getPredictedWork() != null);
        assertThat(runs.get(1)).isEqualTo(runs.get(0));
    }

    private void replay(Pipeline run, Settings settings, SplittableRandom random, boolean disturbed) {
        Instant then = Instant.parse("2008-05-01T00:00:00Z");
        byte[] key = "a".getBytes(UTF_8);
        long announced = 0;
        for (int step = 0; step < 60; step++) {
            int id = random.nextBoolean() ? NEW : OTHER;
            int event = random.nextInt(12);
            if (disturbed && (step == 0 || event < 2)) {
                run.registry.failures.put(id, away);
            } else if (event == 2) {
                run.registry.failures.remove(id);
            } else if (disturbed && event == 3) {
                run.restart(settings);
            }
            Instant start = then.plusSeconds(10L * step);
            if (step % 10 == 0) {
                // A forecast of the past that names no replay is not announced, so only its place in the order protects
                // it.
                Long replay = step % 20 == 0 ? null : Long.valueOf(7);
                announced += replay == null ? 0 : 1;
                List<Double> work = random.doubles(12, 0, 100).boxed().toList();
                byte[] update = PREDICTIONS.encode(new PredictionUpdate(start, start, 10_000L, work, replay));
                run.send(
                        PREDICTIONS.topic(),
                        key,
                        FakeRegistry.withId(random.nextBoolean() ? NEW : OTHER, update),
                        run.now);
            }
            ReplayMark mark = new ReplayMark(7L, 10_000L, announced, step == 59);
            byte[] arrival = ARRIVALS.encode(new JobArrival(start, random.nextDouble(100), null, mark));
            run.send(ARRIVALS.topic(), key, FakeRegistry.withId(id, arrival), run.now);
            run.runTo(step + 1);
        }
        run.registry.failures.clear();
        run.runTo(200);
    }

    @Test
    void aRefusedRecordIsGivenUpAfterAnHourAndOneInAnOutageAfterADay() {
        pipeline.registry.failures.putAll(Map.of(NEW, refusal, OTHER, away));
        byte[] refused = live("a", 60, NEW);
        live("b", 60, OTHER);
        pipeline.now = START.plusSeconds(3599);
        pipeline.tick();
        assertThat(pipeline.deadLetters()).isEmpty();

        pipeline.live("a", 3);
        pipeline.runTo(3602);

        assertThat(pipeline.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(letter.value()).isEqualTo(refused);
            assertThat(header(letter, "las.reason")).isEqualTo("schema-unavailable");
            assertThat(header(letter, "las.source")).isEqualTo("las.job-arrivals:0:0");
            assertThat(header(letter, "las.message"))
                    .contains("waited for 1h", "it refuses", "to las.job-arrivals again");
        });
        assertThat(commandsOf("a")).singleElement().matches(command -> command.getSilentSource() == null);

        pipeline.now = START.plus(Duration.ofDays(1)).plusSeconds(1);
        pipeline.tick();

        assertThat(pipeline.deadLetters())
                .extracting(letter -> new String(letter.key(), UTF_8))
                .containsExactly("b");
    }

    @Test
    void aRecordWhoseSchemaTurnsOutNotToExistIsADeadLetterWithItsFirstPlace() {
        pipeline.registry.failures.put(NEW, away);
        pipeline.live("b", 1);
        byte[] value = live("a", 60, NEW);
        pipeline.restart(AVR);
        pipeline.registry.failures.put(NEW, new SerializationException("there is no such schema"));
        pipeline.runTo(1);

        assertThat(pipeline.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(letter.value()).isEqualTo(value);
            assertThat(header(letter, "las.reason")).isEqualTo("undecodable");
            assertThat(header(letter, "las.source")).isEqualTo("las.job-arrivals:0:1");
        });
    }

    @Test
    void pastAHundredSchemasARecordIsADeadLetterAndAHealthySchemaStillPasses() {
        for (int id = OTHER; id <= OTHER + 100; id++) {
            pipeline.registry.failures.put(id, refusal);
            live("a", 1, id);
        }
        live("b", 30, NEW);
        pipeline.runTo(12);

        assertThat(pipeline.deadLetters())
                .singleElement()
                .satisfies(letter -> assertThat(header(letter, "las.message")).contains("100 other schemas"));
        assertThat(pipeline.work("b")).containsExactly(10.0);
        assertThat(pipeline.metrics.schemaWaits().warnings()).hasSize(5);
    }

    @Test
    void oneSchemaCannotTakeTheRoomOfAnotherNorHideThatAKeyHasWork() {
        pipeline.registry.failures.putAll(Map.of(NEW, refusal, OTHER, away));
        byte[] large = FakeRegistry.withId(NEW, new byte[3 << 20]);
        for (int i = 0; i < 11; i++) {
            pipeline.send(ARRIVALS.topic(), "a".getBytes(UTF_8), large, START);
        }
        pipeline.send(ARRIVALS.topic(), "b".getBytes(UTF_8), large, START);
        live("c", 1, OTHER);
        live("c", 1, OTHER);

        assertThat(pipeline.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(Arrays.equals(letter.value(), large)).isTrue();
            assertThat(header(letter, "las.message")).contains("32 MiB");
        });
        pipeline.tick();
        assertThat(pipeline.metrics.scrape()).contains("las_waiting_records 13.0");
    }

    /** An arrival of 60 for the key "a" waits, with a header that has a value and one that has none. */
    @Test
    void format1OpensWhole() throws IOException {
        Map<Bytes, byte[]> state = new HashMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/stored/waiting-1.txt"))) {
            String[] page = line.split(" ", -1);
            state.put(
                    Bytes.wrap(HexFormat.of().parseHex(page[0])), HexFormat.of().parseHex(page[1]));
        }
        pipeline.registry.failures.put(NEW, away);
        pipeline.restart(AVR, state);
        pipeline.live("a", 3);
        pipeline.runTo(12);
        pipeline.registry.failures.clear();
        pipeline.runTo(22);

        assertThat(pipeline.commands())
                .extracting(SpeedCommand::getArrivedWork, SpeedCommand::getLateWork, SpeedCommand::getSilentSource)
                .containsExactly(tuple(3.0, 0.0, WAITING), tuple(60.0, 60.0, null));

        pipeline.registry.failures.put(NEW, new SerializationException("there is no such schema"));
        pipeline.restart(AVR, state);
        pipeline.tick();

        assertThat(pipeline.deadLetters()).singleElement().satisfies(letter -> {
            assertThat(header(letter, "trace")).isEqualTo("x");
            assertThat(letter.headers().lastHeader("flag").value()).isNull();
            assertThat(header(letter, "las.source")).isEqualTo("las.job-arrivals:0:4");
        });
    }
}
