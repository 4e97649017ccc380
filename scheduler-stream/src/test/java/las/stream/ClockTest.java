package las.stream;

import static las.stream.Pipeline.FIRST_STEP;
import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The five rules of the clock, for live traffic. */
class ClockTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();

    private final Pipeline pipeline = new Pipeline(AVR);

    @AfterEach
    void close() {
        pipeline.close();
    }

    @Test
    void aCommandGoesOutWhenItsStepAndTheGraceAreOver() {
        pipeline.live("a", 30);
        pipeline.runTo(11);
        pipeline.send("a", new JobArrival(START.plusSeconds(9), 30.0, null, null), pipeline.now);
        assertThat(pipeline.commands()).isEmpty();

        pipeline.runTo(12);

        SpeedCommand expected = new SpeedCommand(
                "a",
                FIRST_STEP,
                START.plusSeconds(12),
                START.plusSeconds(22),
                20.0,
                2.0,
                40.0,
                "avr",
                false,
                60.0,
                0.0,
                0.0,
                null,
                null,
                null);
        expected.setReason("deadline");
        expected.setOldestWaitMillis(12_000L);
        assertThat(pipeline.commands()).containsExactly(expected);
    }

    @Test
    void commandsDoNotDependOnBatchingRestartsOrOutages() {
        Settings adaptive = Pipeline.settings(PolicyKind.ADAPTIVE).build();
        SplittableRandom random = new SplittableRandom(1);
        try (Pipeline steady = new Pipeline(adaptive);
                Pipeline restarted = new Pipeline(adaptive);
                Pipeline afterOutage = new Pipeline(adaptive)) {
            afterOutage.now = START.plusSeconds(600);
            for (int second = 0; second < 500; second += second == 150 ? 200 : 3) {
                steady.runTo(second);
                restarted.runTo(second);
                JobArrival whole =
                        new JobArrival(steady.now.minusSeconds(random.nextInt(6)), 2.0 * random.nextInt(9), null, null);
                JobArrival half = new JobArrival(whole.getTime(), whole.getWork() / 2, null, null);
                steady.send("a", whole, steady.now);
                afterOutage.send("a", whole, steady.now);
                restarted.send("a", half, steady.now);
                restarted.restart(adaptive);
                restarted.send("a", half, steady.now);
            }
            steady.runTo(600);
            restarted.runTo(600);
            afterOutage.tick();

            assertThat(steady.commands()).hasSizeGreaterThan(50).anyMatch(command -> command.getLateWork() > 0);
            assertThat(restarted.commands()).isEqualTo(steady.commands());
            assertThat(afterOutage.commands()).isEqualTo(steady.commands());
        }
    }

    @Test
    void aSilentKeyDrainsGetsZerosAndThenCostsNothing() {
        pipeline.live("a", 30);

        pipeline.runTo(52);
        assertThat(pipeline.work("a")).containsExactly(10.0, 10.0, 10.0, 0.0, 0.0);
        assertThat(pipeline.storedOfKeys()).isNotEmpty();
        assertThat(pipeline.metrics.scrape()).contains("key=\"a\"");

        pipeline.runTo(400);
        assertThat(pipeline.work("a")).hasSize(13).endsWith(0.0);
        assertThat(pipeline.storedOfKeys()).isEmpty();
        assertThat(pipeline.metrics.scrape()).doesNotContain("key=\"a\"");
    }

    @Test
    void noStepClosesAheadOfUnreadRecords() {
        pipeline.live("a", 30);
        pipeline.caughtUp = false;
        pipeline.runTo(60);
        assertThat(pipeline.commands()).isEmpty();

        pipeline.send("a", new JobArrival(START.plusSeconds(15), 60.0, null, null), START.plusSeconds(15));
        pipeline.caughtUp = true;
        pipeline.tick();

        assertThat(pipeline.work("a")).containsExactly(10.0, 30.0, 30.0, 20.0, 0.0);
        assertThat(pipeline.commands()).allMatch(command -> command.getLateWork() == 0);
    }

    @Test
    void lateWorkJoinsTheOpenStepAndIsCounted() {
        pipeline.live("a", 0);
        pipeline.runTo(25);
        pipeline.send("a", new JobArrival(START, 3.0, null, null), START);
        pipeline.send("a", new JobArrival(Instant.parse("2008-01-01T00:00:00Z"), 6.0, null, null), pipeline.now);
        pipeline.live("a", 21);

        pipeline.runTo(32);

        assertThat(pipeline.commands())
                .extracting(SpeedCommand::getArrivedWork, SpeedCommand::getLateWork)
                .containsExactly(tuple(0.0, 0.0), tuple(0.0, 0.0), tuple(30.0, 9.0));
    }

    @Test
    void aRecordFromTheFutureMovesNoClock() {
        Instant future = Instant.parse("2099-01-01T00:00:00Z");
        pipeline.live("a", 30);
        pipeline.live("b", 30);

        pipeline.send("a", new JobArrival(future, 1.0, null, null), future);
        pipeline.send("a", new JobArrival(future, 1.0, null, new ReplayMark(1L, 1L, 0L, false)), START);
        pipeline.send("b", new JobArrival(START.plusSeconds(600), 30.0, null, null), START.plusSeconds(600));

        assertThat(pipeline.commands()).isEmpty();
        assertThat(pipeline.deadLetters()).hasSize(2);
        pipeline.runTo(12);
        assertThat(pipeline.work("a")).containsExactly(10.0);
        assertThat(pipeline.work("b")).containsExactly(20.0);
    }

    @Test
    void aPredictionForAKeyWithNoTrafficIsKeptOnlyWhileItHasAFuture() {
        pipeline.send("a", new PredictionUpdate(START, START.plusSeconds(200), 10_000L, List.of(5.0), null));

        pipeline.runTo(190);
        assertThat(pipeline.storedOfKeys()).isNotEmpty();
        pipeline.runTo(400);
        assertThat(pipeline.storedOfKeys()).isEmpty();
        assertThat(pipeline.commands()).isEmpty();
    }
}
