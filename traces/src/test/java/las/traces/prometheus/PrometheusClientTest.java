package las.traces.prometheus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import las.core.BadInputException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers that a healthy Prometheus does not give. The command's tests use a real one. */
class PrometheusClientTest {
    private static final String SCALAR =
            "{\"status\":\"success\",\"data\":{\"resultType\":\"scalar\",\"result\":[1.5,\"+Inf\"]}}";

    private HttpServer server;

    @AfterEach
    void stop() {
        if (server != null) {
            server.stop(0);
        }
    }

    @Test
    void credentialsTravelInAHeaderAndAPathPrefixIsKept() throws Exception {
        List<String> seen = new CopyOnWriteArrayList<>();
        PrometheusClient client = client(Duration.ofMinutes(1), exchange -> {
            seen.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization") + " "
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            answer(200, SCALAR).handle(exchange);
        });

        assertThat(client.query("a + b").series().get(0).points())
                .containsExactly(new TimeSeries.Point(1500, Double.POSITIVE_INFINITY));
        assertThat(seen)
                .containsExactly("/prom/api/v1/query Basic "
                        + Base64.getEncoder().encodeToString("me:s3cret@+".getBytes(UTF_8)) + " query=a+%2B+b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "503 | {\"status\":\"error\",\"error\":\"query timed out\"} | true | query timed out",
                "502 | <html> | true | status 502",
                "429 | slow down | true | status 429",
                "422 | {\"status\":\"error\",\"error\":\"many-to-many\\nmatching\"} | false | many-to-many matching",
                "401 | no | false | access is denied",
                "404 | no | false | not the API",
                "200 | <html> | false | not the API",
                "200 | {\"status\":\"success\",\"data\":{\"resultType\":\"string\"}} | false | not a number"
            })
    void beingAwayIsToldFromARefusal(int status, String body, boolean away, String words) throws IOException {
        PrometheusClient client = client(Duration.ofMinutes(1), answer(status, body));

        assertThatThrownBy(() -> client.query("up"))
                .isInstanceOf(away ? AwayException.class : BadInputException.class)
                .hasMessageContaining(words)
                .hasMessageNotContainingAny("s3cret", "\n");
    }

    @Test
    void anAnswerThatStallsAfterItsHeadersTimesOut() throws IOException {
        PrometheusClient client = client(Duration.ofMillis(200), exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().flush();
        });

        assertThatThrownBy(() -> client.query("up"))
                .isInstanceOf(AwayException.class)
                .hasMessageContaining("200ms");
    }

    @Test
    void anAnswerPastTheLimitIsRefused() throws IOException {
        PrometheusClient client =
                client(Duration.ofMinutes(1), answer(200, " ".repeat(PrometheusClient.MAX_ANSWER_BYTES + 1)));

        assertThatThrownBy(() -> client.query("up"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("32 MiB");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "localhost:9090",
                "http://me:s3cret pw@localhost",
                "http://me:1/s3cret@localhost",
                "http://localhost?s3cret"
            })
    void aBadUrlIsNotQuoted(String url) {
        assertThatThrownBy(() -> new PrometheusClient(url, Duration.ofSeconds(1)))
                .isInstanceOf(BadInputException.class)
                .hasMessageNotContaining("s3cret")
                .hasNoCause();
    }

    private static HttpHandler answer(int status, String body) {
        return exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(status, 0);
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        };
    }

    private PrometheusClient client(Duration timeout, HttpHandler handler) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", handler);
        server.start();
        return new PrometheusClient(
                "http://me:s3cret%40+@localhost:" + server.getAddress().getPort() + "/prom/", timeout);
    }
}
