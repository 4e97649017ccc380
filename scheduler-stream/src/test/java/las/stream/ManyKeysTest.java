package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import org.junit.jupiter.api.Test;

class ManyKeysTest {
    private static final Settings AVR = Pipeline.settings(PolicyKind.AVR).build();

    @Test
    void keysWithTheMostWorkAreServedFirstAndIdleOnesLast() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.live("idle", 0);
            pipeline.live("draining", 90);
            IntStream.range(0, 20).forEach(path -> pipeline.live("/path/" + path, 1));
            pipeline.runTo(12);
            pipeline.live("busy", 5_000);
            int earlier = pipeline.commands().size();
            pipeline.runTo(22);

            assertThat(pipeline.commands().stream().skip(earlier).map(SpeedCommand::getKey))
                    .hasSize(23)
                    .startsWith("busy", "draining")
                    .endsWith("idle");
        }
    }

    @Test
    void aKeyPastTheLimitIsRefusedUntilAnotherHasRetired() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            pipeline.maxKeys = 2;
            pipeline.restart(AVR);
            pipeline.live("a", 3);
            pipeline.live("b", 3);
            pipeline.live("c", 3);
            pipeline.report("d", 3);
            pipeline.live("a", 3);
            pipeline.runTo(12);

            assertThat(pipeline.deadLetters()).hasSize(2).allSatisfy(letter -> {
                assertThat(letter.headers().lastHeader("las.reason").value())
                        .asString(UTF_8)
                        .isEqualTo("too-many-keys");
                assertThat(letter.headers().lastHeader("las.message").value())
                        .asString(UTF_8)
                        .contains("--max-keys");
            });
            assertThat(pipeline.work("a")).containsExactly(2.0);
            assertThat(pipeline.work("c")).isEmpty();

            pipeline.runTo(150);
            pipeline.live("c", 3);
            pipeline.runTo(162);
            assertThat(pipeline.work("c")).containsExactly(1.0);
        }
    }

    @Test
    void aLowerLimitLeavesStoredKeysAlone() {
        try (Pipeline pipeline = new Pipeline(AVR)) {
            List.of("a", "b", "c").forEach(key -> pipeline.live(key, 3));
            pipeline.maxKeys = 1;
            pipeline.restart(AVR);
            List.of("a", "b", "c", "d").forEach(key -> pipeline.live(key, 3));
            pipeline.runTo(12);

            assertThat(pipeline.commands()).extracting(SpeedCommand::getWork).containsExactly(2.0, 2.0, 2.0);
            assertThat(pipeline.deadLetters()).hasSize(1);
        }
    }
}
