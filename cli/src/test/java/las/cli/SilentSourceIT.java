package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import las.core.Settings;
import las.stream.service.SchedulerService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SilentSourceIT {
    private final TestCluster test = TestCluster.fresh();

    @TempDir
    Path directory;

    @Test
    void stoppingTailUnderTrafficSendsTheActuatorToItsFallbackUntilTailIsBack() throws Exception {
        Path log = Files.createFile(directory.resolve("access.log"));
        List<Object> tail = List.of("tail", log, "--position-file", directory.resolve("position"));
        Settings settings = Settings.builder()
                .step(Duration.ofSeconds(1))
                .deadline(Duration.ofSeconds(4))
                .build();
        try (Processes processes = new Processes(directory);
                SchedulerService scheduler = test.scheduler(settings, directory.resolve("state"))) {
            Process first = processes.start("tail", "starting at its end", tail, test.options());
            List<Object> actuate = List.of("actuate", "http", "--capacity", 100, "--max", 50, "--http-port", 0);
            processes.start("http", "/keys", actuate, test.options());
            String url = Background.url(processes.log("http")).orElseThrow();
            underTraffic(
                    log,
                    url,
                    key -> !key.path("fallback").asBoolean()
                            && key.path("replicas").asInt() > 0);

            Processes.stop(first);

            underTraffic(log, url, key -> key.path("silentSource").asText().startsWith("tail " + log));
            assertThat(served(url).path("replicas").asInt()).isEqualTo(50);
            assertThat(processes.log("tail")).contains("go to their fallback");
            assertThat(processes.log("http")).contains("tail " + log, "heartbeats");
            scheduler.check();

            try (Background second = new Background(tail, test.options())) {
                underTraffic(log, url, key -> !key.path("fallback").asBoolean());
                second.check();
            }
        }
    }

    /** Writes requests until the actuator's answer fits. */
    private static void underTraffic(Path log, String url, Predicate<JsonNode> wanted) {
        await().until(
                        () -> {
                            Inputs.append(log, Inputs.logLine(Instant.now(), 1).repeat(10));
                            return served(url);
                        },
                        wanted);
    }

    private static JsonNode served(String url) throws IOException, InterruptedException {
        return new ObjectMapper().readTree(Processes.get(url + "/keys/default").body());
    }
}
