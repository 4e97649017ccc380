package las.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import las.avro.JobArrival;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Credentials, several servers, references and ids in headers, against registries that the test scripts. */
@Timeout(60)
class RegistryClientTest {
    private static final String GUID = "00112233-4455-6677-8899-aabbccddeeff";
    private static final String TIME_ONLY =
            "{'type':'record','name':'JobArrival','fields':[{'name':'time','type':'long'}]}";
    private static final JobArrival AT_FIVE = new JobArrival(Instant.ofEpochMilli(5), 1.0, null, null);

    private final Map<String, String> schemas = new ConcurrentHashMap<>();
    private final List<Server> servers = new ArrayList<>();

    private final class Server {
        final HttpServer http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        final List<Headers> requests = new CopyOnWriteArrayList<>();

        /** 0 while it works, and -1 to hang up. */
        volatile int failure;

        volatile boolean knowsGuids = true;

        Server() throws IOException {
            http.createContext("/", this::answer);
            http.start();
            servers.add(this);
        }

        String url() {
            return "http://127.0.0.1:" + http.getAddress().getPort();
        }

        private void answer(HttpExchange exchange) throws IOException {
            try (exchange) {
                requests.add(exchange.getRequestHeaders());
                String path = exchange.getRequestURI().getPath();
                boolean posted = exchange.getRequestBody().readAllBytes().length > 0;
                int page = !knowsGuids && path.contains("guids") ? 404 : failure;
                if (page >= 0) {
                    String known = posted ? "{\"id\":1}" : schemas.get(path);
                    String body = page > 0 ? "<html>" : known == null ? "{\"error_code\":40403}" : known;
                    exchange.sendResponseHeaders(page > 0 ? page : known == null ? 404 : 200, body.length());
                    exchange.getResponseBody().write(body.getBytes(UTF_8));
                }
            }
        }
    }

    @AfterEach
    void stop() {
        servers.forEach(server -> server.http.stop(0));
    }

    /** Each setting is {@code name=value}. */
    private static Cluster cluster(String urls, String... settings) {
        Map<String, String> map = new HashMap<>();
        Arrays.stream(settings).map(setting -> setting.split("=", 2)).forEach(pair -> map.put(pair[0], pair[1]));
        return new Cluster("unused:1", urls, Topics.DEFAULT, Map.of(), map);
    }

    private void serve(String path, String schema, String... referredSubjects) throws IOException {
        List<Map<String, Object>> references = Arrays.stream(referredSubjects)
                .map(subject -> Map.<String, Object>of("name", subject, "subject", subject, "version", 2))
                .toList();
        schemas.put(
                path,
                new ObjectMapper()
                        .writeValueAsString(Map.of("schema", schema.replace('\'', '"'), "references", references)));
    }

    private static JobArrival decode(Codec<JobArrival> codec, String header, String value) {
        return codec.decode(
                HexFormat.of().parseHex(value),
                new RecordHeaders().add("__value_schema_id", HexFormat.of().parseHex(header)));
    }

    @Test
    void aBearerTokenIsSentWithItsHeaders() throws IOException {
        Server server = new Server();
        Cluster cluster = cluster(
                server.url(),
                "bearer.auth.credentials.source=STATIC_TOKEN",
                "bearer.auth.token=a.b-c\n",
                "bearer.auth.logical.cluster=lsrc-1",
                "bearer.auth.identity.pool.id=pool-2");

        cluster.arrivals();

        assertThat(server.requests).singleElement().satisfies(headers -> {
            assertThat(headers.get("Authorization")).containsExactly("Bearer a.b-c");
            assertThat(headers.get("target-sr-cluster")).containsExactly("lsrc-1");
            assertThat(headers.get("Confluent-Identity-Pool-Id")).containsExactly("pool-2");
        });
        server.failure = 401;
        assertThatThrownBy(CodecFactory.commands(cluster)::reader)
                .isInstanceOf(ServiceException.class)
                .hasMessageContainingAll("401", "bearer.auth.token");
    }

    @ParameterizedTest
    @CsvSource({
        "bearer.auth.credentials.source=OAUTHBEARER, bearer.auth.credentials.source",
        "bearer.auth.credentials.source=STATIC_TOKEN, without bearer.auth.token",
        "bearer.auth.client.secret=hunter2, bearer.auth.client.secret",
        "schema.registry.bearer.auth.issuer.endpoint.url=hunter2, bearer.auth.issuer.endpoint.url",
        "bearer.auth.token=Bearer hunter2, bare value",
        "bearer.auth.token=hunter2;basic.auth.user.info=me:hunter2, cannot go with",
        "basic.auth.credentials.source=SASL_INHERIT, basic.auth.credentials.source",
        "serde.class=a.B;value.schema.id.serializer=a.HeaderSchemaIdSerializer, value.schema.id.serializer"
    })
    void whatItCannotDoIsRefusedByName(String settings, String named) {
        assertThatThrownBy(() -> cluster("http://127.0.0.1", settings.split(";", -1)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(named)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void onlySettingsThatDoNothingAreUnknown() {
        Cluster cluster = cluster(
                "http://127.0.0.1",
                "schema.registry.ssl.truststore.location=a",
                "ssl.key.password=a",
                "basic.auth.credentials.source=USER_INFO",
                "ssl.protocol=a",
                "use.latest.version=true",
                "me:hunter2=");

        assertThat(cluster.registrySettings().unknown())
                .containsExactly("(a name that is not plain)", "ssl.protocol", "use.latest.version");
    }

    @ParameterizedTest
    @CsvSource({"-1", "503", "404"})
    void itMovesOnToTheNextServerAndStaysThere(int failure) throws IOException {
        Server first = new Server();
        Server second = new Server();
        Cluster cluster = cluster(first.url() + ", " + second.url().replace("//", "//me:pw@"));
        first.failure = failure;

        cluster.arrivals();
        first.requests.clear();
        cluster.commands();

        assertThat(first.requests).isEmpty();
        assertThat(second.requests).hasSize(2).allMatch(headers -> headers.containsValue(List.of("Basic bWU6cHc=")));

        first.failure = 0;
        second.failure = failure;
        cluster.predictions();
        assertThat(first.requests).singleElement().matches(headers -> !headers.containsKey("Authorization"));

        first.failure = -1;
        second.failure = -1;
        assertThatThrownBy(cluster::arrivals)
                .hasMessageContainingAll("cannot reach", first.url(), second.url())
                .hasMessageNotContaining("pw@");
    }

    @Test
    void aSchemaMayReferToOthers() throws IOException {
        Codec<JobArrival> codec = cluster(new Server().url()).arrivals();
        serve("/subjects/the zone/versions/2", "{'type':'enum','name':'Zone','symbols':['A','B']}");
        serve(
                "/subjects/host/versions/2",
                "{'type':'record','name':'Host','fields':[{'name':'zone','type':'Zone'}]}",
                "the zone");
        String fields = "[{'name':'host','type':'Host'},{'name':'zone','type':'Zone'},{'name':'time','type':'long'}]";
        serve("/schemas/ids/7", "{'type':'record','name':'JobArrival','fields':" + fields + "}", "host", "the zone");
        serve("/schemas/ids/8", TIME_ONLY, "gone");
        serve("/schemas/ids/9", TIME_ONLY, "circle");
        serve("/subjects/circle/versions/2", "{'type':'array','items':'JobArrival'}", "circle");

        assertThat(codec.decode(new byte[] {0, 0, 0, 0, 7, 2, 0, 10})).isEqualTo(AT_FIVE);
        assertThatThrownBy(() -> codec.decode(new byte[] {0, 0, 0, 0, 8, 10}))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("version 2 of the subject gone");
        assertThatThrownBy(() -> codec.decode(new byte[] {0, 0, 0, 0, 9, 10}))
                .isInstanceOf(SerializationException.class);
    }

    @Test
    void theSchemaIdMayBeInAHeader() throws IOException {
        Server server = new Server();
        Codec<JobArrival> codec = cluster(server.url()).arrivals();
        serve("/schemas/guids/" + GUID, TIME_ONLY);
        serve("/schemas/ids/7", TIME_ONLY);
        String guid = "01" + GUID.replace("-", "");

        assertThat(decode(codec, guid, "0a")).isEqualTo(AT_FIVE);
        assertThat(decode(codec, "0000000007", "0a")).isEqualTo(AT_FIVE);
        assertThat(decode(codec, guid, "00000000070a"))
                .as("with a stale header")
                .isEqualTo(AT_FIVE);
        assertThatThrownBy(() -> decode(codec, "0102", "0a")).hasMessageContaining("holds no schema id");
        assertThatThrownBy(() -> decode(codec, guid.replace("ff", "00"), "0a"))
                .hasMessageContaining("no schema with id 0011");
        server.knowsGuids = false;
        assertThatThrownBy(() -> decode(codec, guid.replace("ff", "00"), "0a"))
                .isInstanceOf(SerializationException.class)
                .hasMessageContaining("__value_schema_id holds a GUID");
    }

    @Test
    void anotherSerdeGetsOurSettingsInConfluentsWords() {
        String serde = "serde.class=" + Configured.class.getName();

        cluster("http://127.0.0.1", serde, "basic.auth.user.info=me:pw", "ssl.truststore.location=a", "own=1")
                .arrivals();
        assertThat(Configured.settings)
                .containsEntry("schema.registry.url", "http://127.0.0.1")
                .containsEntry("avro.remove.java.properties", "true")
                .containsEntry("basic.auth.credentials.source", "USER_INFO")
                .containsEntry("schema.registry.ssl.truststore.location", "a")
                .containsEntry("ssl.truststore.location", "a")
                .containsEntry("own", "1");

        cluster("http://me:pw@127.0.0.1", serde).arrivals();
        assertThat(Configured.settings).containsEntry("basic.auth.credentials.source", "URL");

        cluster("http://127.0.0.1", serde, "bearer.auth.token=t").arrivals();
        assertThat(Configured.settings).containsEntry("bearer.auth.credentials.source", "STATIC_TOKEN");

        cluster(
                        "http://me:pw@127.0.0.1",
                        serde,
                        "bearer.auth.credentials.source=OAUTHBEARER",
                        "avro.remove.java.properties=false")
                .arrivals();
        assertThat(Configured.settings)
                .containsEntry("bearer.auth.credentials.source", "OAUTHBEARER")
                .containsEntry("avro.remove.java.properties", "false")
                .doesNotContainKey("basic.auth.credentials.source");
    }

    public static final class Configured extends Serdes.WrapperSerde<Object> {
        static Map<String, Object> settings;

        public Configured() {
            super((topic, value) -> new byte[0], (topic, bytes) -> "");
        }

        @Override
        public void configure(Map<String, ?> given, boolean isKey) {
            settings = Map.copyOf(given);
        }
    }
}
