package las.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A proxy before a real registry. It gives each id of {@link #FIRST_ALIAS} or more the answer that a test has chosen. */
final class FaultyRegistry implements AutoCloseable {
    static final int FIRST_ALIAS = 1_000_000;

    // In place of a status.
    static final int HANGS = -1;
    static final int STALLS_IN_THE_BODY = -2;
    static final int HANGS_UP = -3;

    private static final String BY_ID = "/schemas/ids/";

    /** What each alias gets. One that is not here gets the schema that it stands for. */
    final Map<Integer, Integer> faults = new ConcurrentHashMap<>();

    private final String realUrl;
    private final Map<Integer, Integer> realIds = new ConcurrentHashMap<>();
    private final HttpClient http = HttpClient.newHttpClient();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    FaultyRegistry(String realUrl) throws IOException {
        this.realUrl = realUrl;
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** A copy of {@code value} under a new id, which gets {@code fault}. */
    byte[] withFault(byte[] value, int fault) {
        int alias = FIRST_ALIAS + realIds.size();
        realIds.put(alias, ByteBuffer.wrap(value).getInt(1));
        faults.put(alias, fault);
        return ByteBuffer.wrap(value.clone()).putInt(1, alias).array();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            int id = path.startsWith(BY_ID) ? Integer.parseInt(path.substring(BY_ID.length())) : 0;
            Integer fault = faults.get(id);
            if (fault == null) {
                pass(exchange, realIds.containsKey(id) ? BY_ID + realIds.get(id) : path);
            } else if (fault > 0) {
                reply(exchange, fault, ("{\"error_code\":" + fault + "01}").getBytes(UTF_8));
            } else if (fault != HANGS_UP) {
                if (fault == STALLS_IN_THE_BODY) {
                    exchange.sendResponseHeaders(200, 100);
                    exchange.getResponseBody().flush();
                }
                Thread.sleep(Long.MAX_VALUE);
            }
        } catch (InterruptedException e) {
            // Closed.
        }
    }

    private void pass(HttpExchange exchange, String path) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(realUrl + path))
                .method(
                        exchange.getRequestMethod(),
                        HttpRequest.BodyPublishers.ofByteArray(
                                exchange.getRequestBody().readAllBytes()))
                .build();
        HttpResponse<byte[]> answer = http.send(request, HttpResponse.BodyHandlers.ofByteArray());
        reply(exchange, answer.statusCode(), answer.body());
    }

    private static void reply(HttpExchange exchange, int status, byte[] body) throws IOException {
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
