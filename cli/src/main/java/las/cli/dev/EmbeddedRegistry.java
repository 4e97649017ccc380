package las.cli.dev;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.cli.dev.SchemaStore.Entry;
import las.schemas.ServiceException;
import org.apache.avro.Schema;

/** The part of Confluent's Schema Registry API that Avro serializers use, on loopback, with Confluent's error codes. */
public final class EmbeddedRegistry implements AutoCloseable {
    private static final int MAX_BODY_BYTES = 1 << 20;
    private static final Pattern BY_ID = Pattern.compile("/schemas/ids/(-?\\d{1,10})");
    private static final Pattern SUBJECT = Pattern.compile("/subjects/([^/]+)(/versions(?:/(latest|-1|\\d{1,9}))?)?/?");
    private static final ObjectMapper JSON = new ObjectMapper();

    private final SchemaStore store;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    /** Starts on {@code port}, or on a free one when that is 0, and keeps its schemas in {@code file}. */
    public EmbeddedRegistry(Path file, int port) throws IOException {
        store = new SchemaStore(file);
        try {
            server = HttpServer.create(EmbeddedBroker.address(port), 0);
        } catch (BindException e) {
            throw new ServiceException(
                    "cannot listen on " + EmbeddedBroker.HOST + ":" + port + " (" + e.getMessage()
                            + "). Pick another --registry-port.",
                    e);
        }
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url() {
        return "http://" + EmbeddedBroker.HOST + ":" + port();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 200;
            Object answer;
            try {
                answer = answer(exchange);
            } catch (Refusal refusal) {
                status = refusal.code > 999 ? refusal.code / 100 : refusal.code;
                answer = Map.of("error_code", refusal.code, "message", String.valueOf(refusal.getMessage()));
            }
            byte[] body = JSON.writeValueAsBytes(answer);
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Object answer(HttpExchange exchange) throws IOException, Refusal {
        String path = exchange.getRequestURI().getPath();
        boolean get = exchange.getRequestMethod().equals("GET");
        boolean post = exchange.getRequestMethod().equals("POST");
        Matcher byId = BY_ID.matcher(path);
        Matcher subject = SUBJECT.matcher(path);
        if (get && path.matches("/subjects/?")) {
            return store.subjects();
        }
        if (get && byId.matches()) {
            Entry entry = store.withId((int) Long.parseLong(byId.group(1)))
                    .orElseThrow(() -> new Refusal(40403, "Schema not found"));
            return Map.of("schema", entry.schema());
        }
        if (get && subject.matches() && subject.group(2) != null) {
            List<Entry> versions = versions(subject.group(1));
            return subject.group(3) == null
                    ? versions.stream().map(Entry::version).toList()
                    : version(versions, subject.group(3));
        }
        if (post && subject.matches() && subject.group(3) == null) {
            Schema schema = posted(exchange);
            return subject.group(2) == null ? lookUp(subject.group(1), schema) : register(subject.group(1), schema);
        }
        throw new Refusal(404, "The development registry does not serve this request");
    }

    private List<Entry> versions(String subject) throws Refusal {
        List<Entry> versions = store.versions(subject);
        if (versions.isEmpty()) {
            throw new Refusal(40401, "Subject not found");
        }
        return versions;
    }

    private static Entry version(List<Entry> versions, String which) throws Refusal {
        int version = which.equals("latest") || which.equals("-1") ? versions.size() : Integer.parseInt(which);
        if (version < 1 || version > versions.size()) {
            throw new Refusal(40402, "Version not found");
        }
        return versions.get(version - 1);
    }

    private Entry lookUp(String subject, Schema schema) throws Refusal {
        versions(subject);
        return store.find(subject, schema).orElseThrow(() -> new Refusal(40403, "Schema not found"));
    }

    private Map<String, Integer> register(String subject, Schema schema) throws IOException, Refusal {
        Entry entry = store.register(subject, schema)
                .orElseThrow(() -> new Refusal(409, "The schema cannot read the latest version of its subject"));
        return Map.of("id", entry.id());
    }

    private static Schema posted(HttpExchange exchange) throws Refusal {
        try {
            byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES);
            JsonNode request = JSON.readTree(body);
            if (!request.path("references").isEmpty()) {
                throw new Refusal(42201, "The development registry takes no references. Put all types in one schema");
            }
            return new Schema.Parser().parse(request.path("schema").asText());
        } catch (IOException | RuntimeException e) {
            throw new Refusal(42201, "Not an Avro schema of at most 1 MiB: " + Objects.toString(e.getMessage(), ""));
        }
    }

    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;
        final int code;

        Refusal(int code, String message) {
            super(message);
            this.code = code;
        }
    }
}
