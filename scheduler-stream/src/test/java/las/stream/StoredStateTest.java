package las.stream;

import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/** Stores that each format wrote, with a key and a value in hex on each line. */
class StoredStateTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();

    private static Map<Bytes, byte[]> stored(int format) throws IOException {
        return stored("lanes-" + format);
    }

    private static Map<Bytes, byte[]> stored(String name) throws IOException {
        Map<Bytes, byte[]> state = new HashMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/stored/" + name + ".txt"))) {
            state.put(
                    Bytes.wrap(HexFormat.of().parseHex(line, 0, line.indexOf(' '))),
                    HexFormat.of().parseHex(line.substring(line.indexOf(' ') + 1)));
        }
        return state;
    }

    /**
     * The live key "a" got 30 in a step that is scheduled, and 6 in the open one. Replay 7 of it got 90, and waits for one
     * prediction.
     */
    @Test
    void format1OpensWhole() throws IOException {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.restart(AVR, stored(1));

            pipeline.runTo(52);
            pipeline.send("a", new PredictionUpdate(START, START, 10_000L, List.of(1.0), 7L));

            assertThat(pipeline.work("a")).containsExactly(12.0, 12.0, 2.0, 0.0, 30.0, 30.0, 30.0);
        }
    }

    /** The key "a" has a deadline of 20 s, and from the second step asap at up to 2. A start-up of 40 s was refused. */
    @Test
    void ownSettingsOfFormat1OpenWhole() throws IOException {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.restart(AVR, stored("own-settings-1"));
            pipeline.live("a", 60);
            pipeline.runTo(32);
            assertThat(pipeline.work("a")).containsExactly(30.0, 20.0, 10.0);

            pipeline.restart(
                    AVR.toBuilder().deadline(Pipeline.STEP.multipliedBy(10)).build(), stored("own-settings-1"));
            pipeline.live("a", 1);
            pipeline.runTo(42);
            assertThat(pipeline.commands().get(3).getOwnSettings()).isEqualTo(Map.of("startup", "40s"));
        }
    }

    @Test
    void theBacklogOfFormat1KeepsItsDeadlinesWhenReportsBegin() throws IOException {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.restart(AVR, stored(1));
            for (int second = 20; second <= 50; second += 10) {
                pipeline.runTo(second);
                pipeline.send("a", new QueueReport(pipeline.now.minusMillis(1), 26.0, List.of()), pipeline.now);
            }
            pipeline.runTo(52);

            assertThat(pipeline.commands().get(0).getWork())
                    .as("20 within two steps, less the margin")
                    .isGreaterThan(20 / 1.8);
            assertThat(pipeline.commands())
                    .extracting(command -> command.getMissedWork() > 0)
                    .containsExactly(false, false, false, true);
        }
    }

    /**
     * The key "a" got 5 each second up to second 27, the last of it late, with heartbeats that promise 6 s. Every third
     * second a report said 40 + 4 a second, with an age, so the workers are far too slow. Two steps are scheduled.
     */
    @Test
    void format2OpensWhole() throws IOException {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.now = START.plusSeconds(27);
            pipeline.restart(AVR, stored(2));
            pipeline.runTo(42);

            assertThat(pipeline.commands())
                    .extracting(
                            SpeedCommand::getArrivedWork,
                            SpeedCommand::getLateWork,
                            SpeedCommand::getQueueDepth,
                            SpeedCommand::getSilentSource)
                    .containsExactly(tuple(40.0, 5.0, 148.0, null), tuple(0.0, 0.0, 148.0, "tail"));
            assertThat(pipeline.commands().get(0).getEfficiency()).isLessThan(0.8);
        }
    }

    /**
     * Under {@code adaptive}, twelve steps are scheduled, all but the first in journals. The key "a" has a backlog and
     * work in the open step, "q" has reports, heartbeats and late work, and "quiet" has drained. Replay 7 of "a" got 90,
     * and waits for one prediction. The figures are those of the run that wrote it.
     */
    @Test
    void format3OpensWhole() throws IOException {
        Settings adaptive = Pipeline.settings(PolicyKind.ADAPTIVE).build();
        try (Pipeline pipeline = new Pipeline(adaptive)) {
            pipeline.now = START.plusSeconds(127);
            pipeline.restartOnSameTopics(adaptive, stored(3));
            pipeline.send("a", new JobArrival(START, 1e6, null, null), START.plusSeconds(3));
            pipeline.runTo(152);
            List<Double> live = pipeline.work("a");
            pipeline.send("a", new PredictionUpdate(START, START, 10_000L, List.of(90.0), 7L));

            assertThat(live.stream().mapToDouble(Double::doubleValue).sum())
                    .as("the backlog and the open step, and not the record that was read again")
                    .isCloseTo(293.94353585320414, within(1e-9));
            assertThat(pipeline.work("a")).endsWith(30.0, 30.0, 30.0);
            assertThat(pipeline.work("quiet")).containsExactly(0.0, 0.0, 0.0);
            assertThat(pipeline.commands())
                    .filteredOn(command -> command.getKey().equals("q"))
                    .allSatisfy(command -> assertThat(command.getEfficiency()).isCloseTo(0.3538, within(1e-4)))
                    .extracting(
                            SpeedCommand::getArrivedWork,
                            SpeedCommand::getLateWork,
                            SpeedCommand::getQueueDepth,
                            SpeedCommand::getSilentSource)
                    .containsExactly(
                            tuple(40.0, 20.0, 187.0, null),
                            tuple(0.0, 0.0, 187.0, "tail"),
                            tuple(0.0, 0.0, 187.0, "tail"));
        }
    }
}
