package las.actuator;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import las.avro.SpeedCommand;
import las.schemas.StatusServer;
import las.schemas.StatusServer.Answer;

/**
 * Serves each key's speed and replica count, for KEDA and Prometheus. Levels are replicas. A key with no command reads
 * as the fallback, never as 0 and never as missing, since autoscalers take both for "scale to zero".
 */
public final class HttpTarget implements Target {
    private static final String KEY_ROUTE = "/keys/";

    private final Actuator.Options options;
    private final Map<String, Setting> settings = new ConcurrentSkipListMap<>();
    private final CountDownLatch started = new CountDownLatch(1);
    private final StatusServer server;

    public HttpTarget(String host, int port, Actuator.Options options) {
        this.options = options;
        options.keys().forEach(key -> apply(options.fallback(key)));
        server = new StatusServer(host, port, this::answer);
    }

    /** Prints what would be served, and opens no port. */
    public static Target dryRun(PrintWriter out) {
        return setting -> out.println("would serve " + toJson(setting));
    }

    public String url() {
        return server.url();
    }

    @Override
    public void apply(Setting setting) {
        settings.put(setting.key(), setting);
    }

    @Override
    public void upToDate() {
        started.countDown();
    }

    @Override
    public void forget(String key) {
        settings.remove(key);
    }

    @Override
    public void close() {
        server.close();
    }

    private Answer answer(URI request) {
        String path = request.getPath();
        if (!path.equals("/health/live")) {
            awaitStart();
        }
        if (path.startsWith(KEY_ROUTE) && path.length() > KEY_ROUTE.length()) {
            String key = path.substring(KEY_ROUTE.length());
            return json(toJson(setting(key)).toString());
        }
        return switch (path) {
            case "/keys", KEY_ROUTE ->
                json(JsonNodeFactory.instance
                        .arrayNode()
                        .addAll(settings.values().stream()
                                .map(HttpTarget::toJson)
                                .toList())
                        .toString());
            case "/metrics" -> Answer.metrics(KeyMetrics.of(List.copyOf(settings.values())));
            case "/health/live" -> Answer.text(200, "live");
            default -> Answer.text(404, "The routes are /keys, /keys/KEY, /metrics and /health/live.");
        };
    }

    /** Until the current commands are read, a key would read as the fallback, which may be below what it needs. */
    private void awaitStart() {
        try {
            started.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Answer json(String body) {
        return new Answer(200, "application/json", body + "\n");
    }

    private static ObjectNode toJson(Setting setting) {
        SpeedCommand command = setting.command();
        return JsonNodeFactory.instance
                .objectNode()
                .put("key", setting.key())
                .put("speed", setting.neededSpeed())
                .put("replicas", (long) setting.level())
                .put("fallback", setting.isFallback())
                .put(
                        "validUntil",
                        command == null ? null : command.getValidUntil().toString())
                .put("owed", setting.owed().work())
                .put("silentSource", setting.silentSource());
    }

    private Setting setting(String key) {
        Setting setting = settings.get(key);
        return setting == null ? options.fallback(key) : setting;
    }
}
