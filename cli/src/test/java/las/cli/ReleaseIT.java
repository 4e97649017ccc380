package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static las.cli.Processes.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.cli.release.Baseline;
import las.cli.release.OutputFacts;
import las.schemas.Cluster;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What was released of the running commands is still there. No wait here depends on one released name, so a name that
 * has gone is reported as such, and not as a time-out.
 */
class ReleaseIT {
    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();
    private final List<String> facts = new ArrayList<>();

    @TempDir
    Path directory;

    @Test
    void theSchedulersRoutesMetricsTopicsAndDeadLetters() throws Exception {
        Path curve = Files.writeString(directory.resolve("curve.csv"), "level,speed,watts\n1,1,100\n");
        try (Background scheduler = new Background(
                List.of("schedule", "--step", "1s", "--deadline", "2s", "--http-port", 0, "--state-dir", directory),
                List.of("--capacity", 100, "--power", curve),
                test.options())) {
            String url = scheduler.awaitUrl();
            int bad = sendInput();
            await().atMost(PATIENCE)
                    .failFast(scheduler::check)
                    .until(() -> test.records(cluster.topics().deadLetters()).size() >= bad
                            && test.values(cluster.commands()).stream()
                                            .map(command -> command.getReplayId() == null)
                                            .distinct()
                                            .count()
                                    == 2
                            && Processes.get(url + "/health/ready").statusCode() != 503);

            status(scheduler);
            routes("schedule", url, "/health/live", "/health/ready", "/metrics");
            topics();
        }
        for (ConsumerRecord<String, byte[]> letter :
                test.records(cluster.topics().deadLetters())) {
            letter.headers().forEach(header -> {
                facts.add("a dead letter has the header " + header.key());
                if (header.key().equals("las.reason")) {
                    facts.add("the dead letter of \"" + letter.key() + "\" has the reason "
                            + new String(header.value(), UTF_8));
                }
            });
        }

        Baseline.check("scheduler.txt", facts);
    }

    @Test
    void theActuatorsFieldsRoutesMetricsAndVariables() throws Exception {
        sendCommand();
        Path variables = Files.createFile(directory.resolve("variables"));

        facts.addAll(OutputFacts.json(
                "actuate print",
                Las.run("actuate", "print", "--json", "--no-follow", test.options())
                        .json()));
        try (Background http = new Background(
                List.of("actuate", "http", "--capacity", 1, "--max", 9, "--http-port", 0), test.options())) {
            String url = http.awaitUrl();
            await().atMost(PATIENCE)
                    .failFast(http::check)
                    .until(() -> (Processes.get(url + "/keys").body()
                                    + Processes.get(url + "/metrics").body())
                            .contains("\"web\""));
            routes("actuate http", url, "/keys", "/keys/", "/keys/web", "/keys/unknown", "/metrics", "/health/live");
        }
        try (Background exec = new Background(
                List.of("actuate", "exec", "--max", 9),
                test.options(),
                List.of("--", "sh", "-c", "{ env | grep ^LAS_; echo done; } >> \"$0\"", variables))) {
            await().atMost(PATIENCE)
                    .failFast(exec::check)
                    .until(() -> Files.readString(variables).endsWith("done\n"));
        }
        // The program has run twice: for the command, and for the fallback on the way out.
        Files.readAllLines(variables).stream()
                .filter(line -> line.startsWith("LAS_"))
                .map(line -> line.replaceFirst("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ", "<ISO time>"))
                .forEach(line -> facts.add("actuate exec sets " + line));

        Baseline.check("actuators.txt", facts);
    }

    @Test
    void theRoutesOfTheDevelopmentRegistry() throws Exception {
        sendCommand();
        String versions = "/subjects/" + cluster.topics().commands() + "-value/versions";

        routes(
                "dev",
                test.registryUrl(),
                "/subjects",
                "/schemas/ids/1",
                versions,
                versions + "/latest",
                versions + "/9");

        Baseline.check("registry.txt", facts);
    }

    /** The JSON of {@code status} and {@code settings}, for a key that has settings, a source and reports of its own. */
    private void status(Background scheduler) throws IOException {
        assertThat(Las.run("settings", "--key", "web", "--deadline", "3s", test.options())
                        .exitCode())
                .isZero();
        JsonNode status = await().atMost(PATIENCE)
                .failFast(scheduler::check)
                .until(
                        () -> {
                            Instant now = Instant.now();
                            JobArrival work = new JobArrival(now, 1.0, null, null);
                            work.setHeartbeat(new Heartbeat("test", 600_000L));
                            byte[] report = cluster.queueReports().encode(new QueueReport(now, 1.0, List.of()));
                            test.send(List.of(
                                    arrival("web", work),
                                    new ProducerRecord<>(cluster.topics().queueReports(), "web", report)));
                            return Las.run("status", "--json", test.options()).json();
                        },
                        json -> json.findValuesAsText("state").equals(List.of("current"))
                                && json.toString().contains("\"3s\"")
                                && Stream.of("efficiency", "oldestWaitMillis", "sourceAgeMillis")
                                        .allMatch(field -> json.findPath(field).isNumber()));
        List<String> json = new ArrayList<>(OutputFacts.json("status", status));
        json.addAll(OutputFacts.json(
                "settings", Las.run("settings", "--json", test.options()).json()));
        json.removeIf(fact -> fact.endsWith(" is null") || fact.contains("$.warnings"));
        Baseline.check("status.txt", json);
    }

    private void routes(String command, String url, String... paths) throws IOException, InterruptedException {
        for (String path : paths) {
            OutputFacts.route(command + " GET " + path, Processes.get(url + path))
                    .forEach(fact -> facts.add(withUsualPrefix(fact)));
        }
    }

    private void topics() throws ExecutionException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            List<String> names = admin.listTopics().names().get().stream()
                    .filter(this::isOurs)
                    .toList();
            admin.describeTopics(names)
                    .allTopicNames()
                    .get()
                    .forEach((name, topic) -> facts.add("the topic " + withUsualPrefix(name) + " is made with "
                            + topic.partitions().size() + " partitions"));
            admin.listGroups().all().get().stream()
                    .filter(group -> isOurs(group.groupId()))
                    .forEach(group -> facts.add("the scheduler's group is " + withUsualPrefix(group.groupId())));
        }
    }

    private boolean isOurs(String name) {
        return name.startsWith(test.prefix() + ".");
    }

    private String withUsualPrefix(String text) {
        return text.replace(test.prefix() + ".", "las.");
    }

    /** Sends live work, a replay that stays open, and bad records whose keys say what is wrong. Returns their count. */
    private int sendInput() {
        Instant now = Instant.now();
        ReplayMark replay = new ReplayMark(1L, 1L, 0L, false);
        JobArrival nameless = new JobArrival(now, 1.0, null, null);
        nameless.setHeartbeat(new Heartbeat("", 1L));
        List<ProducerRecord<String, byte[]>> bad = List.of(
                arrival("", new JobArrival(now, 1.0, null, null)),
                arrival("negative work", new JobArrival(now, -1.0, null, null)),
                arrival("tomorrow", new JobArrival(now.plusSeconds(86_400), 1.0, null, null)),
                arrival("no time to work", new JobArrival(now, 1.0, 1L, null)),
                arrival("replay 0", new JobArrival(now, 1.0, null, new ReplayMark(0L, 1L, 0L, false))),
                arrival("nameless source", nameless),
                new ProducerRecord<>(
                        cluster.topics().queueReports(),
                        "negative depth",
                        cluster.queueReports().encode(new QueueReport(now, -1.0, List.of()))),
                new ProducerRecord<>(cluster.topics().arrivals(), "not Avro", new byte[] {42}),
                new ProducerRecord<>(cluster.topics().arrivals(), "5 MiB", new byte[5 << 20]),
                new ProducerRecord<>(
                        cluster.topics().predictions(),
                        "another step",
                        cluster.predictions().encode(new PredictionUpdate(now, now, 7L, List.of(1.0), null))));
        List<ProducerRecord<String, byte[]>> all = new ArrayList<>(bad);
        all.add(arrival("web", new JobArrival(now, 1.0, null, null)));
        all.add(arrival("web", new JobArrival(Instant.EPOCH, 1.0, null, replay)));
        all.add(arrival("web", new JobArrival(Instant.EPOCH.plusSeconds(5), 1.0, null, replay)));
        test.send(all);
        return bad.size();
    }

    private ProducerRecord<String, byte[]> arrival(String key, JobArrival arrival) {
        return new ProducerRecord<>(
                cluster.topics().arrivals(), key, cluster.arrivals().encode(arrival));
    }

    /** Sends a live command with few null fields, which stays valid for an hour. */
    private void sendCommand() {
        cluster.ensureTopics(OptionalInt.empty());
        Instant now = Instant.now();
        Instant until = now.plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);
        SpeedCommand command =
                new SpeedCommand("web", 1L, now, until, 2.5, 2.5, 0.0, "avr", false, 0.0, 0.0, 0.0, 1.0, now, null);
        command.setQueueDepth(4.0);
        command.setEfficiency(1.0);
        command.setMarginMillis(100L);
        command.setReason("deadline");
        command.setOldestWaitMillis(200L);
        command.setSourceAgeMillis(300L);
        test.send(List.of(new ProducerRecord<>(
                cluster.topics().commands(), "web", cluster.commands().encode(command))));
    }
}
