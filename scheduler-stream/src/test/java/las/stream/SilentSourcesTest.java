package las.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SilentSourcesTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();

    private final Pipeline pipeline = new Pipeline(AVR);

    @AfterEach
    void close() {
        pipeline.close();
    }

    private void beat(String source, long nextWithinMillis) {
        pipeline.send(
                "a",
                new JobArrival(pipeline.now, 3.0, null, null, new Heartbeat(source, nextWithinMillis)),
                pipeline.now);
    }

    /** These sources beat every five seconds, from now until that second. */
    private void beatUntil(int seconds, String... sources) {
        for (long at = Duration.between(Pipeline.START, pipeline.now).toSeconds(); at < seconds; at += 5) {
            pipeline.runTo((int) at);
            Arrays.stream(sources).forEach(source -> beat(source, 6_000));
        }
        pipeline.runTo(seconds);
    }

    private SpeedCommand last() {
        List<SpeedCommand> commands = pipeline.commands();
        return commands.get(commands.size() - 1);
    }

    @Test
    void whileASourceIsSilentCommandsSaySoAndAreValidForNoTime() {
        beatUntil(15, "tail");
        assertThat(last().getSilentSource()).isNull();
        assertThat(last().getSourceAgeMillis()).isEqualTo(2_000);

        pipeline.restart(AVR);
        pipeline.runTo(22);
        assertThat(last().getSilentSource()).isEqualTo("tail");
        assertThat(last().getSourceAgeMillis()).isEqualTo(12_000);
        assertThat(last().getValidUntil()).isEqualTo(last().getValidFrom());
        assertThat(last().getWork()).as("the known work is still planned").isEqualTo(3);
        assertThat(pipeline.metrics.scrape()).contains("las_source_silent{clock=\"live\",key=\"a\"} 1.0");

        beatUntil(32, "tail");
        assertThat(last().getSilentSource()).isNull();
        assertThat(pipeline.metrics.scrape()).contains("las_source_silent{clock=\"live\",key=\"a\"} 0.0");
    }

    @Test
    void aSourceThatEndsOnPurposeOrNeverBeatIsNotSilent() {
        beat("tail", 6_000);
        beat("tail", 0);
        pipeline.live("b", 0);
        pipeline.runTo(100);

        assertThat(pipeline.commands()).hasSize(18).allMatch(command -> command.getSilentSource() == null);
    }

    @Test
    void oneSilentSourceOfTwoCountsUntilTheOtherHasGoneOnForTenMinutes() {
        beatUntil(10, "one", "two");
        beatUntil(600, "two");
        assertThat(last().getSilentSource()).isEqualTo("one");

        beatUntil(630, "two");
        assertThat(last().getSilentSource()).isNull();
    }

    @Test
    void aSourceThatStartsAfterwardsStandsInForOneSilentSourceOnly() {
        beatUntil(10, "one", "two");
        beatUntil(40, "three");
        assertThat(last().getSilentSource()).isNotNull();

        beatUntil(60, "three", "four");
        assertThat(last().getSilentSource()).isNull();
    }

    @Test
    void aSuccessorThatEndsAtOnceEndsTheSilenceToo() {
        beatUntil(10, "one");
        pipeline.runTo(33);
        beat("two", 0);
        pipeline.runTo(42);

        assertThat(last().getSilentSource()).isNull();
    }
}
