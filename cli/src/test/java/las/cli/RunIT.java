package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import las.avro.SpeedCommand;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunIT {
    @TempDir
    Path directory;

    private static void request(Path log, int count) throws Exception {
        Inputs.append(log, Inputs.logLine(Instant.now(), 1).repeat(count));
    }

    private List<String> on(TestCluster test) {
        return Las.words(test.options(), "--state-dir", directory.resolve("state"), "--http-port", 0, "--page-port", 0);
    }

    @Test
    void fromOneFileItRunsOnItsOwnBrokerStopsInOrderAndCarriesOn() throws Exception {
        Path log = Files.createFile(directory.resolve("access.log"));
        Path levels = directory.resolve("levels");
        Path script = Files.writeString(directory.resolve("set.sh"), "echo $LAS_STATE $LAS_LEVEL >>\"$1\"\n");
        Inputs.append(
                directory.resolve("old.log.1"), Inputs.logLine(Instant.now().minusSeconds(90), 1));
        Inputs.append(
                directory.resolve("old.log.2"), Inputs.logLine(Instant.now().minusSeconds(100), 1));
        int port = Processes.freePort();
        int registryPort = Processes.freePort();
        Path config = Files.writeString(directory.resolve("las.properties"), """
                tail=%s
                learn=%s
                deadline=10m
                step=1s
                policy=oa
                actuate=exec
                program=sh %s %s
                capacity=2
                max=50
                data-dir=%s
                port=%d
                registry-port=%d
                http-port=0
                page-port=0
                """.formatted(
                log, directory.resolve("old.log.*"), script, levels, directory.resolve("data"), port, registryPort));
        TestCluster own = new TestCluster("127.0.0.1:" + port, "http://127.0.0.1:" + registryPort, "las");

        try (Processes processes = new Processes(directory)) {
            Process first = processes.start("run", "Ready.", "run", "--config", config);
            request(log, 3000);
            await().until(() -> Files.exists(levels) && Files.readString(levels).contains("command 3"));
            JsonNode status = Las.run("status", "--json", "--config", config).json();
            assertThat(status.path("scheduler").asText()).isEqualTo("running");
            assertThat(status.at("/settings/max-speed").asText()).isEqualTo("100");
            assertThat(status.at("/keys/0/reason").asText()).isEqualTo("deadline");
            assertThat(status.at("/keys/0/speed").asDouble()).isCloseTo(5, within(0.1));
            assertThat(Processes.get(Background.url(processes.log("run")).orElseThrow() + "/data")
                            .body())
                    .contains("1 key: 1 with work");

            await().until(() -> processes.log("run").contains("Learnt the traffic of \"default\""));

            Processes.stop(first);
            assertThat(first.exitValue()).isEqualTo(128 + 15);
            assertThat(Files.readString(levels)).endsWith("fallback 50\n");
            assertThat(processes.log("run")).endsWith("Stopped.\n").doesNotContain("WARN", "las:", "Exception");

            request(log, 600);
            processes.start("run", "Ready.", "run", "--config", config);
            await().untilAsserted(() -> {
                List<SpeedCommand> commands = own.values(own.cluster().commands());
                assertThat(commands.stream()
                                .mapToDouble(SpeedCommand::getArrivedWork)
                                .sum())
                        .isEqualTo(3600);
                SpeedCommand last = commands.get(commands.size() - 1);
                assertThat(last.getStep() - commands.get(0).getStep() + 1).isEqualTo(commands.size());
                assertThat(last.getBacklog()
                                + commands.stream()
                                        .mapToDouble(SpeedCommand::getWork)
                                        .sum())
                        .isCloseTo(3600, within(1e-6));
            });
            assertThat(processes.log("run")).containsOnlyOnce("Learnt").containsOnlyOnce("no first start");
            assertThat(directory.resolve("data/state")).isNotEmptyDirectory();
            assertThat(directory.resolve("data/tail")).isNotEmptyDirectory();
        }
    }

    @Test
    void onANamedBrokerItScalesAPoolForAGroupThatItWatches() throws Exception {
        TestCluster test = TestCluster.fresh();
        String queue = test.prefix() + "-queue";
        try (Admin admin = test.cluster().admin()) {
            admin.createTopics(List.of(new NewTopic(queue, 1, (short) 1))).all().get();
        }
        test.send(IntStream.range(0, 20)
                .mapToObj(record -> new ProducerRecord<String, byte[]>(queue, new byte[1]))
                .toList());
        int port = Processes.freePort();

        try (Background run = new Background(
                List.of("run", "--watch", "kafka", "--group", queue, "--topic", queue, "--deadline", "10s"),
                List.of("--actuate", "http", "--actuator-port", port, "--capacity", 0.1, "--replicas", "1..4"),
                on(test))) {
            await().failFast(run::check).ignoreExceptions().untilAsserted(() -> {
                JsonNode served = new ObjectMapper()
                        .readTree(Processes.get("http://127.0.0.1:" + port + "/keys/" + queue)
                                .body());
                assertThat(served.path("fallback").asBoolean()).isFalse();
                assertThat(Las.run("status", test.options()).out().replaceAll(" +", " "))
                        .contains("--step 1s", queue + " 0.4 20 ", "limit, 4 replicas");
            });
        }
    }

    @Test
    void itsProgramIsNotRunForAKeyThatItsSourcesDoNotSend() throws Exception {
        TestCluster test = TestCluster.fresh();
        test.cluster().ensureTopics(OptionalInt.of(1));
        test.send(List.of(TestCluster.commandForAnHour(test.cluster().commands(), "other", 0, Instant.now(), 9)));
        Path log = Files.createFile(directory.resolve("access.log"));
        Path calls = Files.createFile(directory.resolve("calls"));

        try (Background run = new Background(
                List.of("run", log, "--deadline", "2s", "--position-file", directory.resolve("at")),
                on(test),
                List.of("--pattern", "GET", "--actuate", "exec", "--capacity", 1, "--max", 10),
                List.of("--", "sh", "-c", "echo $LAS_KEY $LAS_STATE >>\"$0\"", calls))) {
            await().failFast(run::check).until(() -> Files.readString(calls).contains("default command"));
        }

        assertThat(Files.readAllLines(calls)).containsOnly("default command", "default fallback");
    }

    @Test
    void whenOnePartFailsAllStopTheTargetIsRestoredAndThatPartsErrorIsTheLastLine() throws Exception {
        TestCluster test = TestCluster.fresh();
        Path log = Files.createFile(directory.resolve("access.log"));
        Path quota = Files.writeString(
                Files.createDirectory(directory.resolve("app")).resolve("cpu.max"), "max 100000\n");
        Path position = Files.createDirectory(directory.resolve("positions")).resolve("at");

        try (Background run = new Background(
                List.of("run", log, "--deadline", "2s", "--position-file", position, "--actuate", "cgroup"),
                List.of("--root", directory, "--cgroup", "app", "--capacity", 10, "--max", 4),
                on(test))) {
            await().failFast(run::check)
                    .until(() -> run.log().contains("Ready.")
                            && !Files.readString(quota).startsWith("max"));

            Files.move(position.getParent(), directory.resolve("moved"));
            Files.createFile(position.getParent());
            request(log, 1);

            await().until(() -> run.log().contains("las: "));
            assertThat(run.log().lines().dropWhile(line -> !line.startsWith("las: ")))
                    .singleElement()
                    .asString()
                    .contains(position.toString());
            assertThat(Files.readString(quota)).startsWith("max 100000");
            assertThat(Las.run("status", test.options()).out()).doesNotContain("is running");
        }
    }
}
