package las.traces.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;
import las.core.BadInputException;
import las.core.Durations;
import las.core.internal.text.Printable;
import las.traces.prometheus.TimeSeries.Point;
import org.jspecify.annotations.Nullable;

/**
 * Asks a Prometheus server, or one with the same HTTP API, for the values of a query.
 *
 * <p>A query fails in one of two ways. {@link AwayException} means that it may work later. {@link BadInputException}
 * means that the server refused it, or is no Prometheus, so that asking again will not help. Each has a message of one
 * line. A user and password in the URL are sent as basic authentication, and appear in no message.
 */
public final class PrometheusClient {
    static final int MAX_ANSWER_BYTES = 32 << 20;

    /** Prometheus refuses a range of more than 11,000 points. Shorter pages leave room for many series. */
    private static final int POINTS_PER_PAGE = 2000;

    private static final int MAX_POINTS = 10_000_000;
    private static final int MAX_QUOTED = 300;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String address;
    private final @Nullable String authorization;
    private final Duration timeout;
    private final HttpClient http;

    /** {@code url} is where the server's pages are, with any path prefix. {@code timeout} bounds each whole request. */
    public PrometheusClient(String url, Duration timeout) {
        URI uri = parse(url);
        String authority = uri.getRawAuthority();
        int at = authority.lastIndexOf('@');
        address = uri.getScheme().toLowerCase(Locale.ROOT) + "://" + authority.substring(at + 1)
                + uri.getRawPath().replaceFirst("(/api/v1(/query(_range)?)?)?/*$", "");
        authorization = at < 0 ? null : basic(authority.substring(0, at));
        this.timeout = timeout;
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(timeout)
                .build();
    }

    private static URI parse(String url) {
        try {
            URI uri = new URI(url.strip());
            if (String.valueOf(uri.getScheme()).matches("(?i)https?")
                    && uri.getHost() != null
                    && uri.getPort() <= 65_535
                    && uri.getRawQuery() == null
                    && uri.getRawFragment() == null
                    && !uri.getRawPath().contains("@")) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // Its message would quote the password.
        }
        throw new BadInputException(
                "the URL of Prometheus is not valid. Give one such as http://localhost:9090, with no"
                        + " query, and with any special character of a password percent-encoded.");
    }

    private static String basic(String userInfo) {
        String plain = URLDecoder.decode(userInfo.replace("+", "%2B"), UTF_8);
        return "Basic "
                + Base64.getEncoder().encodeToString((plain.contains(":") ? plain : plain + ":").getBytes(UTF_8));
    }

    /** The server's URL without credentials, for messages. */
    public String address() {
        return address;
    }

    /** The value of each series at the server's present time. */
    public Answer query(String query) throws InterruptedException {
        return post("query", query, "");
    }

    /** The value of each series at {@code time}. */
    public Answer query(String query, Instant time) throws InterruptedException {
        return post("query", query, "&time=" + seconds(time.toEpochMilli()));
    }

    /** The values at {@code start} and each {@code step} after it, up to and including {@code end}, a page at a time. */
    public Answer queryRange(String query, Instant start, Instant end, Duration step) throws InterruptedException {
        Map<SortedMap<String, String>, List<Point>> points = new LinkedHashMap<>();
        Set<String> warnings = new LinkedHashSet<>();
        long stepMillis = step.toMillis();
        long count = 0;
        for (long from = start.toEpochMilli(); from <= end.toEpochMilli(); from += POINTS_PER_PAGE * stepMillis) {
            long to = Math.min(end.toEpochMilli(), from + (POINTS_PER_PAGE - 1) * stepMillis);
            Answer page = post(
                    "query_range",
                    query,
                    "&start=" + seconds(from) + "&end=" + seconds(to) + "&step=" + seconds(stepMillis));
            warnings.addAll(page.warnings());
            for (TimeSeries series : page.series()) {
                points.computeIfAbsent(series.labels(), unused -> new ArrayList<>())
                        .addAll(series.points());
                count += series.points().size();
            }
            if (count > MAX_POINTS) {
                throw tooLarge(MAX_POINTS + " points");
            }
        }
        return new Answer(
                points.entrySet().stream()
                        .map(series -> new TimeSeries(series.getKey(), series.getValue()))
                        .toList(),
                List.copyOf(warnings));
    }

    private static String seconds(long millis) {
        return BigDecimal.valueOf(millis, 3).toPlainString();
    }

    private Answer post(String route, String query, String more) throws InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + "/api/v1/" + route))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("query=" + URLEncoder.encode(query, UTF_8) + more));
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        HttpResponse<Optional<byte[]>> response = send(request.build());
        JsonNode body = json(response.body().orElseThrow(() -> tooLarge((MAX_ANSWER_BYTES >> 20) + " MiB")));
        if (response.statusCode() != 200 || !body.path("status").asText().equals("success")) {
            throw failure(response.statusCode(), body, query);
        }
        try {
            Answer answer = Answer.of(body);
            return new Answer(
                    answer.series(),
                    answer.warnings().stream().map(PrometheusClient::shown).toList());
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    address + ": cannot use the answer to " + shown(query) + ": "
                            + shown(String.valueOf(e.getMessage())) + ". Change the query.",
                    e);
        }
    }

    /** A request's own time-out ends with the headers, so the wait for the whole answer is bounded here. */
    private HttpResponse<Optional<byte[]>> send(HttpRequest request) throws InterruptedException {
        CompletableFuture<HttpResponse<Optional<byte[]>>> response =
                http.sendAsync(request, unused -> new BoundedBody(MAX_ANSWER_BYTES));
        try {
            return response.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw tooSlow();
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (cause instanceof SSLHandshakeException && cause.getCause() instanceof GeneralSecurityException) {
                throw new BadInputException(
                        address + ": its certificate is not trusted. Name a trust store, with"
                                + " LAS_JAVA_OPTS=-Djavax.net.ssl.trustStore=FILE.",
                        e);
            }
            throw cause instanceof HttpTimeoutException
                    ? tooSlow()
                    : away(cause instanceof ConnectException ? "cannot connect" : "the connection broke");
        } finally {
            response.cancel(true);
        }
    }

    private static JsonNode json(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            return JSON.missingNode();
        }
    }

    private RuntimeException failure(int status, JsonNode body, String query) {
        String error = shown(body.path("error").asText());
        // 499 is Prometheus's own status for a query that was cancelled, as happens when it shuts down.
        if (status >= 500 || status == 408 || status == 429 || status == 499) {
            return away("it answered with status " + status + (error.isEmpty() ? "" : ", " + error));
        }
        if (status == 401 || status == 403) {
            return new BadInputException(address + ": access is denied (status " + status
                    + "). Put a user and a password that it accepts in the URL.");
        }
        return new BadInputException(
                error.isEmpty()
                        ? address + ": this is not the API of Prometheus (status " + status
                                + "). Check the URL and its path."
                        : address + " refused the query " + shown(query) + ": " + error + ". Change the query.");
    }

    private AwayException tooSlow() {
        return away("no answer came within " + Durations.format(timeout));
    }

    private AwayException away(String why) {
        return new AwayException(address + ": " + why + ". Check that Prometheus runs there.");
    }

    private BadInputException tooLarge(String limit) {
        return new BadInputException(address + ": the answer passes the limit of " + limit
                + ". Ask for fewer series, for example with sum().");
    }

    private static String shown(String text) {
        String line = text.replaceAll("\\s+", " ").strip();
        return Printable.of(line.length() > MAX_QUOTED ? line.substring(0, MAX_QUOTED) + "..." : line);
    }
}
