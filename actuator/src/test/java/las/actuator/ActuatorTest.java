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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import las.avro.SpeedCommand;
import las.core.internal.hardware.Levels;
import las.schemas.Warnings;
import org.junit.jupiter.api.Test;

class ActuatorTest {
    private static final Actuator.Options OPTIONS =
            new Actuator.Options(Set.of("a"), new Levels(10, 0, 5, List.of(), true), 4, Duration.ofSeconds(2));

    private static final Actuator.Options ALL_KEYS =
            new Actuator.Options(Set.of(), OPTIONS.levels(), 4, OPTIONS.patience());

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

    private static List<SpeedCommand> flood(int keys, int step, double speed) {
        return IntStream.range(0, keys)
                .mapToObj(key -> Commands.of("/path/" + key, step, speed))
                .toList();
    }

    /** One step works for a bounded time, so a flood takes several. */
    private static void stepUntil(Actuator actuator, Instant now, BooleanSupplier done) throws InterruptedException {
        for (int steps = 0; !done.getAsBoolean(); steps++) {
            assertThat(steps).isLessThan(1000);
            actuator.step(List.of(), now);
        }
    }

    @Test
    void aKeyWithWorkGoesBeforeAFloodAndARepeatGoesLast() throws InterruptedException {
        List<String> keys = new ArrayList<>();
        Actuator actuator = new Actuator(ALL_KEYS, setting -> keys.add(setting.key()));
        actuator.step(List.of(Commands.of("steady", 0, 20), Commands.of("drops", 0, 50)), Commands.start(0));
        keys.clear();
        List<SpeedCommand> commands = new ArrayList<>(List.of(Commands.of("steady", 1, 20), Commands.of("idle", 1, 0)));
        commands.addAll(flood(20_000, 1, 0.01));
        commands.addAll(List.of(Commands.of("drops", 1, 15), Commands.of("late", 0, 20), Commands.of("real", 1, 30)));

        actuator.step(commands, Commands.start(1));
        stepUntil(actuator, Commands.start(1), () -> keys.size() == commands.size());

        assertThat(keys).startsWith("real", "late", "drops", "/path/0").endsWith("idle", "steady");
    }

    @Test
    void theLogIsBoundedWhateverTheKeys() throws InterruptedException {
        List<String> log = new ArrayList<>();
        Actuator actuator = new Actuator(
                ALL_KEYS,
                setting -> {
                    applied.add(setting.level());
                    throw new IOException("busy");
                },
                new Warnings(log::add, () -> 0));

        actuator.step(flood(5000, 0, 1e6), Commands.start(0));
        stepUntil(actuator, Commands.start(0), () -> applied.size() == 5000);
        stepUntil(actuator, Commands.start(3), () -> applied.size() == 10_000);

        assertThat(log)
                .as("five keys each: owed, given up, failed, expired")
                .hasSize(20)
                .filteredOn(line -> line.endsWith("not logged for a minute."))
                .hasSize(4);
    }

    @Test
    void keysWithNoCommandAreForgottenPastTheLimitOnceAtTheirFallback() throws InterruptedException {
        Map<String, Setting> known = new HashMap<>();
        Actuator actuator = new Actuator(ALL_KEYS, new Target() {
            @Override
            public void apply(Setting setting) {
                known.put(setting.key(), setting);
            }

            @Override
            public void forget(String key) {
                assertThat(known.remove(key).isFallback()).isTrue();
            }
        });
        actuator.step(flood(Actuator.KEYS_REMEMBERED + 500, 0, 0), Commands.start(0));
        actuator.step(List.of(Commands.of("real", 3, 10)), Commands.start(3));

        stepUntil(
                actuator,
                Commands.start(3),
                () -> known.size() == Actuator.KEYS_REMEMBERED + 501
                        && known.values().stream()
                                        .filter(setting -> !setting.isFallback())
                                        .count()
                                == 1);
        actuator.step(List.of(), Commands.start(3).plusSeconds(1));

        assertThat(known).hasSize(Actuator.KEYS_REMEMBERED).containsKey("real");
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
