package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A tab of Chromium, driven through its DevTools protocol. A test that opens one is skipped without Chromium, except in CI. */
final class Browser implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    private final Process process;
    private final Path profile = newProfile();
    private WebSocket socket;
    private int calls;

    Browser() throws IOException {
        process = new ProcessBuilder(command(profile, "--remote-debugging-port=0", "about:blank"))
                .redirectErrorStream(true)
                .redirectOutput(profile.resolve("log").toFile())
                .start();
    }

    /** Chromium's children write to it after it has exited, which would fail the removal of a {@code @TempDir}. */
    static Path newProfile() throws IOException {
        return Files.createTempDirectory(Path.of("target"), "chromium").toAbsolutePath();
    }

    static List<String> command(Path profile, String... more) {
        List<String> command = new ArrayList<>(List.of(
                Tools.require("chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + profile));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.addAll(List.of(more));
        return command;
    }

    /** In the page, {@code faults} then lists its script errors and the loads that its policy refused. */
    void open(String url) throws Exception {
        Path port = profile.resolve("DevToolsActivePort");
        await().atMost(Processes.PATIENCE)
                .until(() -> Files.exists(port) && Files.readAllLines(port).size() > 1);
        String tabs = "http://127.0.0.1:" + Files.readAllLines(port).get(0) + "/json/list";
        String tab = await().atMost(Processes.PATIENCE)
                .until(() -> firstTab(JSON.readTree(Processes.get(tabs).body())), found -> !found.isEmpty());
        socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create(tab), new WebSocket.Listener() {
                    private final StringBuilder text = new StringBuilder();

                    @Override
                    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
                        text.append(part);
                        if (last) {
                            messages.add(text.toString());
                            text.setLength(0);
                        }
                        return WebSocket.Listener.super.onText(from, part, last);
                    }
                })
                .join();
        call("Page.enable", Map.of());
        call("Page.addScriptToEvaluateOnNewDocument", Map.of("source", """
                var faults = [];
                for (const kind of ["error", "unhandledrejection", "securitypolicyviolation"]) {
                  addEventListener(kind, event => faults.push(event.message ?? event.blockedURI ?? "" + event.reason));
                }"""));
        call("Page.navigate", Map.of("url", url));
    }

    private static String firstTab(JsonNode targets) {
        return targets.valueStream()
                .filter(target -> target.path("type").asText().equals("page"))
                .map(target -> target.path("webSocketDebuggerUrl").asText())
                .findFirst()
                .orElse("");
    }

    void setWidth(int pixels) throws Exception {
        call(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", pixels, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    }

    /** The value of a JavaScript expression as text, or what it threw. */
    String value(String expression) throws Exception {
        JsonNode result = call("Runtime.evaluate", Map.of("expression", "'' + (" + expression + ")"))
                .path("result");
        return result.path(result.has("value") ? "value" : "description").asText();
    }

    void awaitValue(String expression, String expected) {
        await().atMost(Processes.PATIENCE)
                .untilAsserted(
                        () -> assertThat(value(expression)).as(expression).contains(expected));
    }

    private JsonNode call(String method, Map<String, ?> parameters) throws Exception {
        int id = ++calls;
        socket.sendText(JSON.writeValueAsString(Map.of("id", id, "method", method, "params", parameters)), true)
                .join();
        while (true) {
            String text = messages.poll(Processes.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(text).as("an answer to %s", method).isNotNull();
            JsonNode message = JSON.readTree(text);
            if (message.path("id").asInt() == id) {
                return message.path("result");
            }
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        Processes.kill(process);
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
