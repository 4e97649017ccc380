package las.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * The two calls of Confluent's Schema Registry API that the serde needs.
 *
 * <p>Only a definite answer from the registry is final. Anything else, from a refused connection to a proxy's error
 * page or an expired password, is {@link Unavailable}, so that it can never make a good record look bad.
 */
final class RegistryClient {
    static final String URL = "schema.registry.url";
    static final String USER_INFO = "basic.auth.user.info";

    private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int SCHEMA_NOT_FOUND = 40403;
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The registry gave no usable answer; the same call may work later. */
    static final class Unavailable extends RetriableException {
        private static final long serialVersionUID = 1L;

        Unavailable(String message) {
            super(message);
        }
    }

    private final String base;
    private final @Nullable String userInfo;
    private final HttpClient http;

    RegistryClient(Map<String, ?> settings) {
        URI url = parse(String.valueOf(settings.get(URL)));
        // The base appears in messages, so it is rebuilt without any password.
        base = url.getScheme() + "://" + url.getRawAuthority().replaceFirst("^.*@", "")
                + url.getRawPath().replaceFirst("/+$", "");
        userInfo = Objects.toString(settings.get(USER_INFO), url.getUserInfo());
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        RegistryTls.context(settings).ifPresent(client::sslContext);
        http = client.build();
    }

    static URI parse(String url) {
        if (url.matches("https?://[^/\\s,]+(/[^\\s,?#]*)?")) {
            try {
                return URI.create(url);
            } catch (IllegalArgumentException e) {
                // Its message repeats the URL, which may hold a password; the one below does not.
            }
        }
        throw new IllegalArgumentException("--schema-registry-url is not one URL such as http://localhost:8081.");
    }

    /** Registers {@code schema}, or with {@code create} off only looks it up, and returns its id. */
    int idOf(String subject, String schema, boolean create) {
        String path = "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8) + (create ? "/versions" : "");
        String body = JSON.createObjectNode().put("schema", schema).toString();
        Answer answer = send(request(path).POST(HttpRequest.BodyPublishers.ofString(body)));
        if (answer.status() == 200 && answer.body().path("id").isInt()) {
            return answer.body().path("id").intValue();
        }
        if (answer.body().has("error_code")
                && (answer.status() == 409 || answer.status() == 422 || answer.status() == 404)) {
            throw new ServiceException("the schema registry at " + base + " does not take our schema for " + subject
                    + ": " + answer.body().path("message").asText()
                    + ". Register the .avsc file there, or use another --topic-prefix.");
        }
        throw unexpected(answer);
    }

    /** The schema with this id, or empty when the registry says that it has none. */
    Optional<String> schemaOf(int id) {
        Answer answer = send(request("/schemas/ids/" + id).GET());
        if (answer.status() == 200 && answer.body().path("schema").isTextual()) {
            return Optional.of(answer.body().path("schema").textValue());
        }
        if (answer.body().path("error_code").asInt() == SCHEMA_NOT_FOUND) {
            return Optional.empty();
        }
        throw unexpected(answer);
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(TIMEOUT)
                .header("Content-Type", CONTENT_TYPE)
                .header("Accept", CONTENT_TYPE);
        if (userInfo != null) {
            byte[] credentials = userInfo.getBytes(StandardCharsets.UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
        }
        return request;
    }

    private Answer send(HttpRequest.Builder request) {
        try {
            HttpResponse<String> response = http.send(request.build(), HttpResponse.BodyHandlers.ofString());
            return new Answer(response.statusCode(), json(response.body()));
        } catch (IOException e) {
            throw new Unavailable("cannot reach the schema registry at " + base + " ("
                    + Objects.requireNonNullElse(e.getMessage(), "connection refused")
                    + "). Start one with `las dev`, or set --schema-registry-url.");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private static JsonNode json(String body) {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            return JSON.missingNode();
        }
    }

    private Unavailable unexpected(Answer answer) {
        boolean denied = answer.status() == 401 || answer.status() == 403;
        return new Unavailable("the schema registry at " + base + " answered with status " + answer.status()
                + (denied ? ". Check the registry setting " + USER_INFO + "." : ". Check --schema-registry-url."));
    }

    private record Answer(int status, JsonNode body) {}
}
