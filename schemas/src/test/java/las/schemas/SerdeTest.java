package las.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The serde against a registry that the test scripts. */
class SerdeTest {
    private static final JobArrival ARRIVAL = new JobArrival(Instant.ofEpochMilli(1), 2.0, null, null);

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final Map<String, String> schemas = new ConcurrentHashMap<>();
    private final AtomicInteger failuresLeft = new AtomicInteger();
    private HttpServer server;

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private Cluster serve(HttpServer unbound, String scheme, Map<String, String> settings) throws IOException {
        server = unbound;
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        return new Cluster(
                "unused:1",
                scheme + "://localhost:" + server.getAddress().getPort() + "/",
                Topics.DEFAULT,
                Map.of(),
                settings);
    }

    private Cluster serve() throws IOException {
        return serve(HttpServer.create(), "http", Map.of());
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String posted = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        requests.add(path + " " + exchange.getRequestHeaders().getFirst("Authorization"));
        int status = 200;
        String body = "{\"id\":258}";
        if (failuresLeft.getAndDecrement() > 0) {
            status = List.of(404, 401, 503).get(failuresLeft.get());
            body = "<html>a proxy's page</html>";
        } else if (!posted.isEmpty()) {
            schemas.put("/schemas/ids/258", posted);
        } else {
            status = schemas.containsKey(path) ? 200 : 404;
            body = schemas.getOrDefault(path, "{\"error_code\":40403}");
        }
        exchange.sendResponseHeaders(status, 0);
        try (OutputStream out = exchange.getResponseBody()) {
            out.write(body.getBytes(UTF_8));
        }
    }

    @Test
    void itWritesConfluentsWireFormatAndAsksTheRegistryOnce() throws IOException {
        Codec<JobArrival> codec = serve().arrivals();

        byte[] bytes = codec.encode(ARRIVAL);

        assertThat(HexFormat.of().formatHex(bytes))
                .isEqualTo("00" + "00000102" + "02" + "0000000000000040" + "00" + "00" + "00");
        assertThat(List.of(codec.decode(bytes), codec.decode(bytes))).containsOnly(ARRIVAL);
        assertThat(requests).containsExactly("/subjects/las.job-arrivals-value/versions null", "/schemas/ids/258 null");
    }

    @Test
    void theRegisteredSchemaHasNoJavaHintsAndDocumentsEveryField() throws IOException {
        Cluster cluster = serve();
        for (Runnable register :
                List.<Runnable>of(cluster::arrivals, cluster::predictions, cluster::commands, cluster::queueReports)) {
            register.run();
            String text = new ObjectMapper()
                    .readTree(schemas.get("/schemas/ids/258"))
                    .get("schema")
                    .asText();

            assertThat(text).doesNotContain("avro.java");
            assertThat(new Schema.Parser().parse(text).getFields())
                    .allMatch(field -> !field.doc().isBlank());
        }
    }

    @Test
    void anotherWritersSchemaIsResolvedAgainstOurs() throws IOException {
        Codec<JobArrival> codec = serve().arrivals();
        String theirs =
                "{'type':'record','name':'JobArrival','fields':[{'name':'path','type':'string'},{'name':'time','type':'long'}]}";
        schemas.put(
                "/schemas/ids/7", new ObjectMapper().writeValueAsString(Map.of("schema", theirs.replace('\'', '"'))));

        assertThat(codec.decode(new byte[] {0, 0, 0, 0, 7, 2, '/', 10}))
                .isEqualTo(new JobArrival(Instant.ofEpochMilli(5), 1.0, null, null));
    }

    @ParameterizedTest
    @CsvSource({
        "7b7d, wire format",
        "0000000009, no schema with id 9",
        "000000010200, not a PredictionUpdate",
        "0000000102000000000000, bytes are left over",
        "0000000102000000feffffff07, not a PredictionUpdate"
    })
    void badBytesAreAFinalError(String hex, String cause) throws IOException {
        Codec<PredictionUpdate> codec = serve().predictions();

        assertThatThrownBy(() -> codec.decode(HexFormat.of().parseHex(hex)))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anOutageIsWaitedOutButIsAnErrorAtStartUp() throws IOException {
        Cluster cluster = serve();
        Codec<JobArrival> codec = cluster.arrivals();

        failuresLeft.set(3);
        assertThat(codec.decode(codec.encode(ARRIVAL))).isEqualTo(ARRIVAL);

        failuresLeft.set(2);
        assertThatThrownBy(cluster::commands)
                .isInstanceOf(ServiceException.class)
                .hasMessageContaining("basic.auth.user.info");
    }

    @Test
    void itSpeaksTlsWithBasicAuth(@TempDir Path directory) throws Exception {
        Path store = directory.resolve("store.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-ext",
                        "san=dns:localhost",
                        "-storepass",
                        "changeit",
                        "-keystore",
                        store.toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        Map<String, String> keys =
                Map.of("ssl.keystore.location", store.toString(), "ssl.keystore.password", "changeit");
        HttpsServer secure = HttpsServer.create();
        secure.setHttpsConfigurator(
                new HttpsConfigurator(RegistryTls.context(keys).orElseThrow()));

        serve(
                        secure,
                        "https",
                        Map.of(
                                "ssl.truststore.location",
                                store.toString(),
                                "ssl.truststore.password",
                                "changeit",
                                "basic.auth.user.info",
                                "me:pw"))
                .arrivals();

        assertThat(requests).singleElement().asString().endsWith("Basic bWU6cHc=");
        assertThatThrownBy(() -> new Cluster(
                                "unused:1",
                                "https://me:hunter2@localhost:"
                                        + server.getAddress().getPort())
                        .arrivals())
                .hasMessageContaining("cannot reach")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aSettingNamesAnotherSerde() throws IOException {
        Codec<JobArrival> codec = serve(HttpServer.create(), "http", Map.of("serde.class", AsText.class.getName()))
                .arrivals();

        assertThat(codec.encode(ARRIVAL)).asString(UTF_8).isEqualTo(ARRIVAL.toString());
        assertThatThrownBy(() -> codec.decode(new byte[1])).hasMessageContaining("not a JobArrival");
        assertThat(requests).isEmpty();
    }

    public static final class AsText extends Serdes.WrapperSerde<Object> {
        public AsText() {
            super((topic, value) -> value.toString().getBytes(UTF_8), (topic, bytes) -> "text");
        }
    }
}
