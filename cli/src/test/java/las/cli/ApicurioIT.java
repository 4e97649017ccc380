package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.ServiceException;
import las.schemas.Topics;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The pipeline against Apicurio's registry server. It runs when {@code APICURIO_JAR} names that, as in {@code .ci/run}. */
@EnabledIfEnvironmentVariable(named = "APICURIO_JAR", matches = ".+")
@Timeout(180)
class ApicurioIT {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static Process server;
    private static String url;

    private final TestCluster broker = TestCluster.fresh();
    private final TestCluster test = new TestCluster(broker.bootstrapServer(), url, broker.prefix());

    @TempDir
    Path directory;

    @BeforeAll
    static void start(@TempDir Path home) throws IOException {
        int port = Processes.freePort();
        url = "http://127.0.0.1:" + port + "/apis/ccompat/v6";
        Path log = home.resolve("apicurio.log");
        server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Xmx512m",
                        "-Djava.io.tmpdir=" + home,
                        "-Dquarkus.http.host=127.0.0.1",
                        "-Dquarkus.http.port=" + port,
                        "-jar",
                        System.getenv("APICURIO_JAR"))
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Processes.PATIENCE)
                .until(() -> !server.isAlive() || Files.readString(log).contains("Listening on"));
        assertThat(Files.readString(log)).contains("Listening on: http://127.0.0.1:" + port);
    }

    @AfterAll
    static void stop() {
        Processes.kill(server);
    }

    private static int register(String subject, String schema, List<Map<String, Object>> references) throws Exception {
        String body = JSON.writeValueAsString(Map.of("schema", schema.replace('\'', '"'), "references", references));
        HttpResponse<String> answer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url + "/subjects/" + subject + "/versions"))
                                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                                .POST(HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return JSON.readTree(answer.body()).get("id").intValue();
    }

    @Test
    void thePipelineRunsAndAnUnknownIdIsADeadLetter() throws IOException {
        Path work = Files.writeString(directory.resolve("work.csv"), "1\n2\n");
        Topics topics = test.cluster().topics();
        try (SchedulerService scheduler = test.scheduler(
                Settings.builder().deadline(Duration.ofMinutes(20)).build(), directory)) {
            test.send(List.of(new ProducerRecord<>(topics.arrivals(), "a", new byte[] {0, 0, 1, 0, 0, 2})));
            assertThat(Las.run("replay", work, "--forecast", work, test.options())
                            .exitCode())
                    .isZero();

            await().failFast(scheduler::check)
                    .until(() -> test.records(topics.commands()).size() == 3
                            && test.records(topics.deadLetters()).size() == 1);
        }

        List<SpeedCommand> commands = test.values(test.cluster().commands());
        assertThat(commands.stream().mapToDouble(SpeedCommand::getWork).sum()).isCloseTo(3, within(1e-9));
        assertThat(commands.get(0).getPredictedWork()).isEqualTo(1);
        assertThat(Las.run("actuate", "print", "--json", "--no-follow", test.options())
                        .out()
                        .lines())
                .hasSize(3);
    }

    @Test
    void aSchemaIsOnlyLookedUpIfAskedAndAServerThatIsAwayIsPassedOver() throws IOException {
        String urls = "http://127.0.0.1:" + Processes.freePort() + "," + url;
        Cluster looksUp = new Cluster(
                test.bootstrapServer(),
                urls,
                new Topics(test.prefix()),
                Map.of(),
                Map.of("auto.register.schemas", "false"));
        JobArrival arrival = new JobArrival(Instant.EPOCH, 2.0, null, null);

        assertThatThrownBy(looksUp::arrivals)
                .isInstanceOf(ServiceException.class)
                .hasMessageContaining("Register the .avsc");
        byte[] registered = test.cluster().arrivals().encode(arrival);

        assertThat(looksUp.arrivals().encode(arrival)).isEqualTo(registered);
    }

    @Test
    void referencesAndAnIdInAHeaderAreReadAndAGuidIsRefusedByName() throws Exception {
        register("zone", "{'type':'enum','name':'Zone','namespace':'site','symbols':['A','B']}", List.of());
        int id = register(
                "theirs",
                "{'type':'record','name':'JobArrival','fields':[{'name':'zone','type':'site.Zone'},{'name':'time','type':'long'}]}",
                List.of(Map.of("name", "site.Zone", "subject", "zone", "version", 1)));
        byte[] prefix = ByteBuffer.allocate(5).put((byte) 0).putInt(id).array();
        byte[] value = {2, 10};
        byte[] guid = ByteBuffer.allocate(17).put((byte) 1).array();
        Codec<JobArrival> codec = test.cluster().arrivals();

        assertThat(List.of(
                        codec.decode(
                                ByteBuffer.allocate(7).put(prefix).put(value).array()),
                        codec.decode(value, new RecordHeaders().add("__value_schema_id", prefix))))
                .containsOnly(new JobArrival(Instant.ofEpochMilli(5), 1.0, null, null));
        assertThatThrownBy(() -> codec.decode(value, new RecordHeaders().add("__value_schema_id", guid)))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("GUID");
    }
}
