package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static las.stream.Pipeline.ARRIVALS;
import static las.stream.Pipeline.PREDICTIONS;
import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.ReplayMark;
import las.avro.WaitingWork;
import las.core.PolicyKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DeadLettersTest {
    private static final byte[] KEY = {'a'};

    private static Arguments arrival(
            String reason, byte[] key, Instant time, double work, Long deadline, ReplayMark mark) {
        return Arguments.of(reason, ARRIVALS.topic(), key, ARRIVALS.encode(new JobArrival(time, work, deadline, mark)));
    }

    private static Arguments prediction(
            String reason, Instant issuedAt, Instant start, long stepMillis, List<Double> work) {
        return Arguments.of(
                reason,
                PREDICTIONS.topic(),
                KEY,
                PREDICTIONS.encode(new PredictionUpdate(issuedAt, start, stepMillis, work, null)));
    }

    private static Arguments report(String reason, Instant time, double depth, List<WaitingWork> ages) {
        return Arguments.of(
                reason, Pipeline.REPORTS.topic(), KEY, Pipeline.REPORTS.encode(new QueueReport(time, depth, ages)));
    }

    private static Arguments heartbeat(String source, long millis) {
        return Arguments.of(
                "bad-heartbeat",
                ARRIVALS.topic(),
                KEY,
                ARRIVALS.encode(new JobArrival(START, 0.0, null, null, new Heartbeat(source, millis))));
    }

    static Stream<Arguments> badRecords() {
        return Stream.of(
                Arguments.of("undecodable", Pipeline.REPORTS.topic(), KEY, new byte[] {1, 2}),
                report("bad-report", START, -1, List.of()),
                report("bad-report", START, Double.NaN, List.of()),
                report("bad-report", START, Double.POSITIVE_INFINITY, List.of()),
                report("bad-report", START, 1, List.of(new WaitingWork(START, Double.NaN))),
                report("bad-report", START, 1, Collections.nCopies(101, new WaitingWork(START, 0.0))),
                report("bad-time", START.plusSeconds(3601), 1, List.of()),
                heartbeat("", 1),
                heartbeat("s".repeat(201), 1),
                heartbeat("s", -1),
                heartbeat("s", Long.MAX_VALUE),
                Arguments.of("undecodable", ARRIVALS.topic(), KEY, new byte[] {1, 2}),
                Arguments.of("undecodable", PREDICTIONS.topic(), KEY, null),
                arrival("bad-key", null, START, 1, null, null),
                arrival("bad-key", new byte[] {(byte) 0xFF}, START, 1, null, null),
                arrival("bad-key", "k".repeat(1025).getBytes(UTF_8), START, 1, null, null),
                arrival("bad-work", KEY, START, Double.NaN, null, null),
                arrival("bad-work", KEY, START, -1, null, null),
                arrival("bad-work", KEY, START, Double.POSITIVE_INFINITY, null, null),
                arrival("bad-time", KEY, START.plusSeconds(3601), 1, null, null),
                arrival("bad-time", KEY, Instant.ofEpochMilli(Long.MIN_VALUE), 1, null, null),
                arrival("bad-deadline", KEY, START, 1, 9_999L, null),
                arrival("bad-deadline", KEY, START, 1, Long.MAX_VALUE, null),
                arrival("bad-deadline", KEY, START, 1, 20_000L, null),
                arrival("bad-replay", KEY, START, 1, null, new ReplayMark(1L, 60_000L, 0L, false)),
                arrival("bad-replay", KEY, START, 1, null, new ReplayMark(0L, 1L, 0L, false)),
                prediction("bad-time", START.plusSeconds(86_400), START, 10_000, List.of(1.0)),
                prediction("bad-prediction", START, START, 60_000, List.of(1.0)),
                prediction("bad-prediction", START, START.plusSeconds(1), 10_000, List.of(1.0)),
                prediction("bad-prediction", START, START, 10_000, List.of()),
                prediction("bad-prediction", START, START, 10_000, List.of(-1.0)),
                prediction("bad-prediction", START, START, 10_000, Collections.nCopies(100_001, 1.0)));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("badRecords")
    void aBadRecordKeepsItsBytesAndTheStreamGoesOn(String reason, String topic, byte[] key, byte[] value) {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.LAS).build())) {
            pipeline.send(topic, key, value, START);
            pipeline.live("a", 30);
            pipeline.runTo(12);

            assertThat(pipeline.deadLetters()).singleElement().satisfies(letter -> {
                assertThat(letter.key()).isEqualTo(key);
                assertThat(letter.value()).isEqualTo(value);
                assertThat(letter.headers().lastHeader("las.reason").value())
                        .asString(UTF_8)
                        .isEqualTo(reason);
                assertThat(letter.headers().lastHeader("las.source").value())
                        .asString(UTF_8)
                        .isEqualTo(topic + ":0:0");
                assertThat(letter.headers().lastHeader("las.message").value())
                        .asString(UTF_8)
                        .contains(". ");
            });
            assertThat(pipeline.work("a")).containsExactly(10.0);
            assertThat(pipeline.metrics.scrape()).contains("las_dead_letters_total{reason=\"" + reason + "\"} 1.0");
        }
    }

    @Test
    void workThatWouldOverflowItsStepIsRejected() {
        try (Pipeline pipeline =
                new Pipeline(Pipeline.settings(PolicyKind.ADAPTIVE).build())) {
            pipeline.live("a", 1e30);
            pipeline.live("a", 1e30);
            pipeline.runTo(42);

            assertThat(pipeline.deadLetters()).hasSize(1);
            assertThat(pipeline.work("a").stream()
                            .mapToDouble(Double::doubleValue)
                            .sum())
                    .isCloseTo(1e30, withinPercentage(1e-9));
        }
    }
}
