package las.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.Backtest;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReplayTest {
    private static final Instant THEN = Instant.parse("2008-05-01T00:00:00Z");
    private static final long FIRST_STEP = THEN.getEpochSecond() / 10;

    private static JobArrival arrival(long replay, int step, double work, long predictionsSent, boolean last) {
        return new JobArrival(
                THEN.plusSeconds(10L * step + 9), work, null, new ReplayMark(replay, 10_000L, predictionsSent, last));
    }

    private static PredictionUpdate update(Prediction prediction, Long replay) {
        return new PredictionUpdate(
                prediction.issuedAt(),
                Instant.ofEpochSecond(10 * prediction.work().firstStep()),
                10_000L,
                Arrays.stream(prediction.work().toArray()).boxed().toList(),
                replay);
    }

    @ParameterizedTest
    @EnumSource(PolicyKind.class)
    void commandsEqualTheBacktestHoweverTheTwoTopicsInterleave(PolicyKind policy) {
        Settings settings = Pipeline.settings(policy)
                .deadline(Duration.ofSeconds(60))
                .shiftTolerance(policy == PolicyKind.LAS ? 0.2 : 0)
                .maxSpeed(7)
                .build();
        SplittableRandom random = new SplittableRandom(1);
        Series work = Series.of(FIRST_STEP, random.doubles(60, 0, 100).toArray());
        List<Prediction> predictions = IntStream.range(0, 6)
                .mapToObj(i -> new Prediction(
                        THEN.plusSeconds(100L * i),
                        Series.of(
                                FIRST_STEP + 10L * i, random.doubles(25, 0, 100).toArray())))
                .toList();
        List<Double> expected = Arrays.stream(Backtest.run(settings, "a", work, predictions)
                        .schedule()
                        .toArray())
                .boxed()
                .toList();

        for (double predictionsFirst : new double[] {0, 0.1, 1}) {
            try (Pipeline pipeline = new Pipeline(settings)) {
                int sent = 0;
                for (int step = 0; step < 60 || sent < 6; ) {
                    if (sent < 6 && (step == 60 || random.nextDouble() < predictionsFirst)) {
                        pipeline.send("a", update(predictions.get(sent++), 1L));
                    } else {
                        pipeline.send(
                                "a",
                                arrival(1, step, work.at(FIRST_STEP + step), step / 10 + 1, step == 59),
                                pipeline.now);
                        step++;
                    }
                    if (random.nextInt(20) == 0) {
                        pipeline.restart(settings);
                    }
                }

                assertThat(pipeline.work("a")).isEqualTo(expected);
                assertThat(pipeline.storedOfKeys()).isEmpty();
            }
        }
    }

    @Test
    void replaysAndLiveTrafficOfOneKeyNeverMix() {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.AVR).build())) {
            pipeline.live("a", 3);
            pipeline.send("a", arrival(1, 0, 30, 0, false), pipeline.now);
            pipeline.send("a", arrival(2, 0, 300, 0, true), pipeline.now);
            pipeline.runTo(12);

            assertThat(pipeline.commands())
                    .extracting(SpeedCommand::getReplayId, SpeedCommand::getWork)
                    .containsExactly(tuple(2L, 100.0), tuple(2L, 100.0), tuple(2L, 100.0), tuple(null, 1.0));

            pipeline.runTo(200);
            assertThat(pipeline.commands())
                    .as("an abandoned replay drains in the end")
                    .filteredOn(command -> Objects.equals(command.getReplayId(), 1L))
                    .hasSize(3);
            assertThat(pipeline.storedOfKeys()).isEmpty();
        }
    }

    @Test
    void aReplayUsesPredictionsThatNameNoReplay() {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.LAS).build())) {
            pipeline.send("a", update(new Prediction(THEN, Series.of(FIRST_STEP, 4)), null));
            pipeline.send("a", arrival(1, 0, 3, 0, false), pipeline.now);
            pipeline.send("a", update(new Prediction(THEN.plusSeconds(1), Series.of(FIRST_STEP, 9, 5)), null));
            pipeline.send("a", arrival(1, 1, 3, 0, true), pipeline.now);

            assertThat(pipeline.commands())
                    .extracting(SpeedCommand::getPredictedWork, SpeedCommand::getPredictionIssuedAt)
                    .startsWith(tuple(4.0, THEN), tuple(5.0, THEN.plusSeconds(1)), tuple(null, null));
        }
    }

    @Test
    void aForecastOfThePastWaitsForItsReplayWhileTheKeyIsLive() {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.LAS).build())) {
            pipeline.live("a", 3);
            pipeline.send("a", update(new Prediction(THEN, Series.of(FIRST_STEP, 4)), null));
            pipeline.runTo(30);
            pipeline.send("a", arrival(1, 0, 3, 0, true), pipeline.now);

            assertThat(pipeline.commands())
                    .filteredOn(command -> command.getStep() == FIRST_STEP)
                    .extracting(SpeedCommand::getPredictedWork)
                    .containsExactly(4.0);
            pipeline.runTo(200);
            assertThat(pipeline.storedOfKeys()).isEmpty();
        }
    }

    @Test
    void aLongGapIsScheduledInBoundedTurns() {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.AVR).build())) {
            pipeline.send("a", arrival(1, 0, 3, 0, false), pipeline.now);
            pipeline.send("a", arrival(1, 2_500, 3, 0, true), pipeline.now);
            assertThat(pipeline.commands()).hasSize(1_000);

            pipeline.runTo(5);

            assertThat(pipeline.commands()).hasSize(2_503);
        }
    }

    @Test
    void aRejectedPredictionDoesNotStallItsReplay() {
        try (Pipeline pipeline = new Pipeline(Pipeline.settings(PolicyKind.AVR).build())) {
            pipeline.send("a", arrival(1, 0, 3, 1, true), pipeline.now);
            pipeline.send("a", new PredictionUpdate(THEN, THEN, 10_000L, List.of(Double.NaN), 1L));

            assertThat(pipeline.work("a")).containsExactly(1.0, 1.0, 1.0);
        }
    }
}
