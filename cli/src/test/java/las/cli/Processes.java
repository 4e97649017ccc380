package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The {@code las} processes of one test, and their logs. Closing it ends those that still run. */
final class Processes implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    /** Linux gives ports from here on to outgoing connections and to servers that ask for 0; other systems start higher. */
    private static final int FIRST_SYSTEM_PORT = 32_768;

    /** The two forks of a build, and builds that run at the same time, start in different places. */
    private static final AtomicInteger NEXT_PORT = new AtomicInteger(20_000
            + 6_000 * (Integer.getInteger("las.fork", 1) % 2)
            + 20 * (int) (ProcessHandle.current().pid() % 280));

    private final Path directory;
    private final List<Process> started = new ArrayList<>();

    Processes(Path directory) {
        this.directory = directory;
    }

    /** Starts a process, and waits until it has said {@code ready}. */
    Process start(String name, String ready, Object... args) throws IOException {
        Path log = directory.resolve(name + ".log");
        int before = Files.exists(log) ? log(name).length() : 0;
        Process process = Las.start(log, args);
        started.add(process);
        await().atMost(PATIENCE).until(() -> !process.isAlive() || log(name).indexOf(ready, before) >= 0);
        assertThat(log(name).substring(before)).contains(ready);
        return process;
    }

    String log(String name) throws IOException {
        return new String(Files.readAllBytes(directory.resolve(name + ".log")), UTF_8);
    }

    /** SIGTERM. */
    static void stop(Process process) {
        process.destroy();
        process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    }

    /** SIGKILL. */
    static void kill(Process process) {
        process.destroyForcibly().onExit().join();
    }

    /**
     * A port that stays free until a test binds it, and between a server's death and its restart. It lies below those
     * that the system hands out by itself, and comes once. Where a server can say which port it took, give it 0 instead.
     */
    static int freePort() throws IOException {
        while (NEXT_PORT.get() < FIRST_SYSTEM_PORT) {
            try (ServerSocket socket =
                    new ServerSocket(NEXT_PORT.getAndIncrement(), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException e) {
                // Some other program listens there.
            }
        }
        throw new BindException("no port is free below " + FIRST_SYSTEM_PORT);
    }

    static HttpResponse<String> get(String url) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url))
                                .timeout(PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        started.forEach(Processes::kill);
    }
}
