package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Schedules from a separate implementation of the paper's definitions. */
class ReferenceTest {
    @TestFactory
    Stream<DynamicTest> everyScheduleMatches() throws IOException {
        try (InputStream in = getClass().getResourceAsStream("/schedules.json")) {
            return new ObjectMapper()
                    .readTree(in)
                    .valueStream()
                    .flatMap(each -> each.get("schedules")
                            .propertyStream()
                            .map(expected -> DynamicTest.dynamicTest(
                                    each.get("name").asText() + ": " + expected.getKey(),
                                    () -> assertThat(
                                                    run(each, expected.getKey()).toArray())
                                            .containsExactly(
                                                    series(expected.getValue()).toArray(), within(1e-8)))));
        }
    }

    private static Series run(JsonNode instance, String policy) {
        Series work = series(instance.get("work"));
        int deadline = instance.get("deadlineSteps").asInt();
        if (policy.equals("opt")) {
            return Optimum.of(work, deadline);
        }
        Settings settings = Cases.settings(PolicyKind.fromId(policy), deadline)
                .alpha(instance.get("alpha").asDouble())
                .epsilon(instance.get("epsilon").asDouble())
                .splitK(instance.get("splitK").asInt())
                .splitOffset(instance.get("splitOffset").asInt())
                .seasonal(false)
                .build();
        return Invariants.check(settings, work, Cases.known(series(instance.get("forecast"))));
    }

    private static Series series(JsonNode values) {
        return Series.of(0, values.valueStream().mapToDouble(JsonNode::asDouble).toArray());
    }
}
