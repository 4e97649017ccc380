package las.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import las.avro.JobArrival;
import las.core.PolicyKind;
import las.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The group's offsets are gone and the state is not, so the input topics are read again from their start. */
class ReadAgainTest {
    private static final Settings ASAP = Pipeline.settings(PolicyKind.ASAP).build();

    private static void send(Pipeline pipeline, int second, double work) {
        Instant time = Pipeline.START.plusSeconds(second);
        pipeline.send("a", new JobArrival(time, work, null, null), time);
    }

    /** Leaves 30 scheduled and 6 waiting for its step. */
    private static Pipeline started() {
        Pipeline pipeline = new Pipeline(ASAP);
        send(pipeline, 0, 30);
        pipeline.runTo(13);
        send(pipeline, 13, 6);
        pipeline.send(Pipeline.ARRIVALS.topic(), new byte[] {'a'}, new byte[] {1}, pipeline.now);
        assertThat(pipeline.deadLetters()).hasSize(1);
        pipeline.now = pipeline.now.plusSeconds(2);
        return pipeline;
    }

    private static void readAgain(Pipeline pipeline) {
        send(pipeline, 0, 30);
        send(pipeline, 13, 6);
        pipeline.send(Pipeline.ARRIVALS.topic(), new byte[] {'a'}, new byte[] {1}, Pipeline.START.plusSeconds(13));
    }

    @Test
    void onlyWhatWasNeverReadCounts() {
        try (Pipeline pipeline = started()) {
            pipeline.restartOnSameTopics(ASAP, pipeline.stored());
            readAgain(pipeline);
            send(pipeline, 12, 100);
            pipeline.runTo(32);

            assertThat(pipeline.work("a")).containsExactly(30.0, 106.0, 0.0);
            assertThat(pipeline.deadLetters()).isEmpty();
        }
    }

    @Test
    void aTopicThatWasMadeAnewIsReadWhole() {
        try (Pipeline pipeline = started()) {
            pipeline.restart(ASAP);
            send(pipeline, 12, 100);
            pipeline.runTo(32);

            assertThat(pipeline.work("a")).containsExactly(30.0, 106.0, 0.0);
        }
    }

    @Test
    void aLaterRecordAtAnOldOffsetCounts() {
        try (Pipeline pipeline = started()) {
            pipeline.restartOnSameTopics(ASAP, pipeline.stored());
            send(pipeline, 14, 100);
            send(pipeline, 12, 1_000);
            pipeline.runTo(32);

            assertThat(pipeline.work("a")).containsExactly(30.0, 1_106.0, 0.0);
        }
    }

    @Test
    void aRecordWithNoTimeOfSendingIsKnownByItsOffset() {
        try (Pipeline pipeline = new Pipeline(ASAP)) {
            for (int reading = 0; reading < 2; reading++) {
                pipeline.send("a", new JobArrival(Pipeline.START, 1.0, null, null), Instant.EPOCH);
                send(pipeline, 0, 100);
                pipeline.runTo(12 + 10 * reading);
                pipeline.restartOnSameTopics(ASAP, pipeline.stored());
            }

            assertThat(pipeline.work("a")).containsExactly(101.0, 0.0);
        }
    }

    /** With no offsets to go by, a record that is dated after the last input counts again. Those behind it must not. */
    @Test
    void oneRecordFromAClockThatRanAheadDoesNotBringBackTheRest() {
        try (Pipeline pipeline = new Pipeline(ASAP)) {
            pipeline.committed = Map.of();
            for (int reading = 0; reading < 2; reading++) {
                send(pipeline, 2, 1);
                send(pipeline, 0, 100);
                pipeline.runTo(12 + 10 * reading);
                pipeline.restartOnSameTopics(ASAP, pipeline.storedOfKeys());
            }

            assertThat(pipeline.work("a")).containsExactly(101.0, 1.0);
        }
    }

    /** Release 0.1.0 stored the keys' pages alone. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void stateThatHoldsNoOffsetsIsGuardedToo(boolean expiredBeforeTheUpgrade) {
        try (Pipeline pipeline = started()) {
            pipeline.committed = expiredBeforeTheUpgrade ? Map.of() : Map.of(Pipeline.ARRIVALS.topic(), 3L);
            pipeline.restartOnSameTopics(ASAP, pipeline.storedOfKeys());
            pipeline.tick();
            pipeline.committed = Map.of();
            pipeline.restartOnSameTopics(ASAP, pipeline.stored());
            readAgain(pipeline);
            send(pipeline, 14, 100);
            pipeline.runTo(32);

            assertThat(pipeline.work("a")).containsExactly(30.0, 106.0, 0.0);
        }
    }
}
