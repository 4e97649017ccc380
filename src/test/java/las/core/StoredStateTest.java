package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.feedback.LoopTiming;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * State that each format wrote, for each policy and for Noise-Robust, after 200 hourly steps of {@link #work} with a deadline
 * of 4 steps and a prediction of 9 for the steps 195 to 204.
 */
class StoredStateTest {
    static double work(long step) {
        return 10 + step % 24;
    }

    static Stream<String> names() {
        return Stream.concat(Arrays.stream(PolicyKind.values()).map(PolicyKind::id), Stream.of("noise-robust"));
    }

    static Settings settings(String name) {
        return name.equals("noise-robust")
                ? Cases.settings(PolicyKind.LAS, 4).shiftTolerance(0.25).build()
                : Cases.settings(PolicyKind.fromId(name), 4).build();
    }

    private static JsonNode stored(int format, String name) throws IOException {
        try (InputStream in = StoredStateTest.class.getResourceAsStream("/stored/scheduler-" + format + ".json")) {
            return new ObjectMapper().readTree(in).get(name);
        }
    }

    static Map<Long, byte[]> format1(String name) throws IOException {
        return pages(1, name);
    }

    private static Map<Long, byte[]> pages(int format, String name) throws IOException {
        Map<Long, byte[]> pages = new HashMap<>();
        stored(format, name)
                .get("pages")
                .properties()
                .forEach(page -> pages.put(
                        Long.valueOf(page.getKey()),
                        Base64.getDecoder().decode(page.getValue().asText())));
        return pages;
    }

    /** The prediction gives {@code adaptive} a γ of 25, so its guard, which format 1 lacks, changes none of these steps. */
    @ParameterizedTest
    @MethodSource("names")
    void format1OpensWhole(String name) throws IOException {
        Scheduler scheduler = Scheduler.restore(settings(name), Cases.KEY, format1(name));

        KeyScheduler engine = KeyScheduler.restore(
                settings(name), LoopTiming.immediate(settings(name)), null, Cases.KEY, format1(name));
        assertThat(engine.step(200, List.of()).oldestWaitMillis())
                .as("format 1 has no ages")
                .isEqualTo(scheduler.backlog() > 0 ? null : 0L);
        assertCarriesOn(scheduler, stored(1, name));
    }

    @ParameterizedTest
    @MethodSource("names")
    void format2OpensWhole(String name) throws IOException {
        assertCarriesOn(Scheduler.restore(settings(name), Cases.KEY, pages(2, name)), stored(2, name));
    }

    private static void assertCarriesOn(Scheduler scheduler, JsonNode stored) {
        assertThat(scheduler.backlog()).isEqualTo(stored.get("backlog").asDouble());
        for (int i = 0; i < 8; i++) {
            Decision decision = scheduler.step(200 + i, work(200 + i));
            assertThat(decision.work()).isCloseTo(stored.get("next").get(i).asDouble(), within(1e-9));
            assertThat(decision.predicted().orElse(-1))
                    .isCloseTo(stored.get("predicted").get(i).asDouble(), within(1e-9));
        }
    }
}
