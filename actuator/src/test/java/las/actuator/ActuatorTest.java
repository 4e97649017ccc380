package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import las.core.internal.hardware.Levels;
import org.junit.jupiter.api.Test;

class ActuatorTest {
    private static final Actuator.Options OPTIONS =
            new Actuator.Options(Set.of("a"), new Levels(10, 0, 5, List.of(), true), 4, Duration.ofSeconds(2));

    private final List<Double> applied = new ArrayList<>();

    @Test
    void itStartsFromTheCurrentCommandOrElseTheFallback() throws InterruptedException {
        new Actuator(OPTIONS, setting -> applied.add(setting.level()))
                .step(List.of(Commands.of("a", 5, 10)), Commands.start(5));
        new Actuator(OPTIONS, setting -> applied.add(setting.level()))
                .step(List.of(Commands.of("a", 4, 10)), Commands.start(5));

        assertThat(applied).containsExactly(1.0, 4.0);
    }

    @Test
    void aSettingThatFailsIsTriedAgainAndThenRunsOut() throws InterruptedException {
        Actuator actuator = new Actuator(OPTIONS, setting -> {
            applied.add(setting.level());
            if (applied.size() == 1) {
                throw new IOException("busy");
            }
        });

        actuator.step(List.of(Commands.of("a", 0, 0)), Commands.start(0));
        for (int second = 1; second < 20; second++) {
            actuator.step(List.of(), Instant.ofEpochSecond(second));
        }

        assertThat(applied).containsExactly(0.0, 0.0, 4.0);
    }

    @Test
    void httpNeverReadsAsZeroForAKeyWithNoCommand() throws Exception {
        try (HttpTarget target = new HttpTarget("127.0.0.1", 0, OPTIONS)) {
            new Actuator(OPTIONS, target).step(List.of(Commands.of("b/\"x\"", 0, 12)), Commands.start(0));

            assertThat(get(target, "/keys/b%2F%22x%22")).contains("\"speed\":12.0,\"replicas\":2,\"fallback\":false");
            assertThat(get(target, "/keys/unheard-of")).contains("\"speed\":40.0,\"replicas\":4,\"fallback\":true");
            assertThat(get(target, "/metrics"))
                    .contains("las_actuator_replicas{key=\"a\"} 4.0", "las_actuator_replicas{key=\"b/\\\"x\\\"\"} 2.0");
        }
    }

    private static String get(HttpTarget target, String path) throws IOException, InterruptedException {
        HttpRequest request =
                HttpRequest.newBuilder(URI.create(target.url() + path)).build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }
}
