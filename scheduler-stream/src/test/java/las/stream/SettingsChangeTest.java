package las.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Map;
import las.avro.JobArrival;
import las.core.PolicyKind;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class SettingsChangeTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();
    private static final Settings LONGER_STEP =
            AVR.toBuilder().step(Duration.ofSeconds(30)).build();

    @Test
    void anotherPolicyAndDeadlineFinishTheOldBacklogOnTime() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.live("a", 30);
            pipeline.runTo(12);

            pipeline.restart(AVR.toBuilder()
                    .policy(PolicyKind.LAS)
                    .deadline(Duration.ofSeconds(100))
                    .build());
            pipeline.live("a", 100);
            pipeline.runTo(42);

            assertThat(pipeline.work("a").stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray())
                    .containsExactly(new double[] {10, 20, 20, 10}, within(1e-12));
        }
    }

    @Test
    void anotherStepIsRefusedUntilTheBacklogIsGone() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.live("a", 30);
            pipeline.runTo(12);
            Map<Bytes, byte[]> busy = pipeline.stored();
            pipeline.runTo(42);

            pipeline.restart(LONGER_STEP);
            pipeline.tick();
            assertThat(pipeline.storedOfKeys()).isEmpty();

            assertThatThrownBy(() -> pipeline.restart(LONGER_STEP, busy))
                    .rootCause()
                    .hasMessageContainingAll("\"a\"", "Run with --step 10s");
        }
    }

    @Test
    void anArrivalsOwnDeadlineIsHonoured() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.send("a", new JobArrival(pipeline.now, 5.0, 19_999L, null), pipeline.now);
            pipeline.send("a", new JobArrival(pipeline.now, 50.0, 50_000L, null), pipeline.now);
            pipeline.restart(AVR);
            pipeline.runTo(62);

            assertThat(pipeline.work("a")).containsExactly(15.0, 10.0, 10.0, 10.0, 10.0, 0.0);
        }
    }
}
