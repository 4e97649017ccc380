package las.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Sends a request to one of the registry's servers. It stays with a server until that fails, and then tries the rest. */
final class RegistryHttp {
    private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final ObjectMapper JSON = new ObjectMapper();

    /** {@code server} is a URL without any password, fit for a message. */
    record Answer(String server, int status, JsonNode body) {
        /** The registry's own code for the error, or 0 for an answer that has none, such as a proxy's page. */
        int errorCode() {
            return body.path("error_code").asInt();
        }

        private boolean isFromAWorkingRegistry() {
            return status == 200 ? body.isObject() : status < 500 && status != 429 && errorCode() != 0;
        }
    }

    private final RegistrySettings settings;
    private final HttpClient http;
    private volatile int current;

    RegistryHttp(RegistrySettings settings) {
        this.settings = settings;
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        RegistryTls.context(settings.values()).ifPresent(client::sslContext);
        http = client.build();
    }

    /** Gets {@code path}, or posts {@code body} to it. With no working server, it returns the least bad answer. */
    Answer send(String path, @Nullable String body) {
        List<URI> urls = settings.urls();
        List<String> unreachable = new ArrayList<>();
        Answer best = null;
        int first = current;
        for (int tried = 0; tried < urls.size(); tried++) {
            int index = (first + tried) % urls.size();
            try {
                Answer answer = send(urls.get(index), path, body);
                if (answer.isFromAWorkingRegistry()) {
                    current = index;
                    return answer;
                }
                best = best == null || answer.status() < best.status() ? answer : best;
            } catch (IOException e) {
                unreachable.add(server(urls.get(index)) + " ("
                        + Objects.requireNonNullElse(e.getMessage(), "connection refused") + ")");
            }
        }
        if (best == null) {
            throw new RegistryClient.Unavailable("cannot reach the schema registry at "
                    + String.join(" or ", unreachable) + ". Start one with `las dev`, or set --schema-registry-url.");
        }
        return best;
    }

    private Answer send(URI url, String path, @Nullable String body) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server(url) + path))
                .header("Content-Type", CONTENT_TYPE)
                .header("Accept", CONTENT_TYPE);
        settings.credentials(url).forEach(request::header);
        if (body != null) {
            request.POST(HttpRequest.BodyPublishers.ofString(body));
        }
        // A request's own time-out ends with the answer's headers, and a server may stall after those.
        Future<HttpResponse<String>> pending = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
        try {
            HttpResponse<String> response = pending.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            return new Answer(server(url), response.statusCode(), json(response.body()));
        } catch (TimeoutException e) {
            throw new IOException("no answer in " + TIMEOUT.toSeconds() + " s", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            pending.cancel(true);
        }
    }

    private static String server(URI url) {
        return url.getScheme() + "://" + url.getRawAuthority().replaceFirst("^.*@", "")
                + url.getRawPath().replaceFirst("/+$", "");
    }

    private static JsonNode json(String body) {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException e) {
            return JSON.missingNode();
        }
    }
}
