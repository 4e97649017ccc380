package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A real Prometheus on loopback, with its data in a scratch directory. Closing it ends the process. */
final class TestPrometheus implements AutoCloseable {
    private final String program = Tools.require("prometheus");
    private final Path directory;
    private final int port = Processes.freePort();
    private Process process;

    /** Prepares a server that scrapes nothing. {@link #start} runs it. */
    TestPrometheus(Path scratch) throws IOException {
        directory = Files.createTempDirectory(scratch, "prometheus");
        Files.writeString(directory.resolve("prometheus.yml"), "{}\n");
    }

    /** Has it scrape {@code /metrics} on a port of loopback. */
    TestPrometheus scraping(int targetPort, Duration every) throws IOException {
        Files.writeString(directory.resolve("prometheus.yml"), """
                scrape_configs:
                  - job_name: test
                    scrape_interval: %dms
                    static_configs:
                      - targets: ["127.0.0.1:%d"]
                """.formatted(every.toMillis(), targetPort));
        return this;
    }

    /** Gives it a past: lines such as {@code requests_total{job="a"} 5 1710324000}, each series oldest first. */
    TestPrometheus holding(String samples) throws IOException, InterruptedException {
        Path file = Files.writeString(directory.resolve("samples.txt"), samples + "# EOF\n");
        Tools.output(
                directory,
                List.of(
                        Tools.require("promtool"),
                        "tsdb",
                        "create-blocks-from",
                        "openmetrics",
                        "--max-block-duration=1000h",
                        file.toString(),
                        directory.resolve("data").toString()));
        return this;
    }

    /** Returns once it answers queries. After {@link #close} it starts again, on the same port and data. */
    TestPrometheus start() throws IOException {
        Path log = directory.resolve("prometheus.log");
        process = new ProcessBuilder(
                        program,
                        "--config.file=" + directory.resolve("prometheus.yml"),
                        "--storage.tsdb.path=" + directory.resolve("data"),
                        "--storage.tsdb.retention.time=10y",
                        "--web.listen-address=127.0.0.1:" + port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Processes.PATIENCE)
                .until(() -> !process.isAlive() || Files.readString(log).contains("Server is ready"));
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        return this;
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    @Override
    public void close() {
        if (process != null) {
            Processes.kill(process);
        }
    }
}
