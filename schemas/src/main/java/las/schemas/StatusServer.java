package las.schemas;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A read-only HTTP server for the scheduler's and the actuator's few routes. Internal: not part of the public API. */
public final class StatusServer implements AutoCloseable {
    private static final int THREADS = 4;
    private static final Pattern LOOPBACK = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

    static {
        // Without a limit, a client that never finishes its request holds a thread for ever.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    }

    public record Answer(int status, String contentType, String body) {
        public static Answer text(int status, String line) {
            return new Answer(status, "text/plain; charset=utf-8", line + "\n");
        }

        public static Answer metrics(String exposition) {
            return new Answer(200, "text/plain; version=0.0.4; charset=utf-8", exposition);
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    /** Starts serving; a port of 0 takes a free one. */
    public StatusServer(String host, int port, Function<URI, Answer> routes) {
        this(host, port, "--http-host or --http-port", exchange -> routes.apply(exchange.getRequestURI()));
    }

    /**
     * Serves on loopback, and only under loopback's own names. A web site could otherwise point a name of its own at
     * loopback, and have the user's browser read the answers. {@code option} is the one that sets the port.
     */
    public static StatusServer forBrowser(int port, String option, Function<URI, Answer> routes) {
        return new StatusServer("127.0.0.1", port, option, exchange -> {
            String host = exchange.getRequestHeaders().getFirst("Host");
            return host == null || LOOPBACK.matcher(host).matches()
                    ? routes.apply(exchange.getRequestURI())
                    : Answer.text(403, "Open this page as localhost or 127.0.0.1.");
        });
    }

    private StatusServer(String host, int port, String options, Function<HttpExchange, Answer> routes) {
        try {
            server = HttpServer.create(new InetSocketAddress(host, port), 0);
        } catch (IOException e) {
            throw new ServiceException(
                    "cannot listen on " + host + ":" + port + " (" + e.getMessage() + "). Change " + options + ".", e);
        }
        server.createContext("/", exchange -> handle(exchange, routes));
        server.setExecutor(threads);
        server.start();
    }

    public String url() {
        String host = server.getAddress().getAddress().getHostAddress();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static void handle(HttpExchange exchange, Function<HttpExchange, Answer> routes) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            Answer answer = head || exchange.getRequestMethod().equals("GET")
                    ? routes.apply(exchange)
                    : Answer.text(405, "Only GET and HEAD are served.");
            byte[] body = answer.body().getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", answer.contentType());
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.sendResponseHeaders(answer.status(), head || body.length == 0 ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }
}
