package las.cli.status;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import las.backtest.html.PageFrame;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.schemas.StatusServer;
import las.schemas.StatusServer.Answer;
import org.apache.kafka.common.KafkaException;

/** Serves a cluster's status as a read-only page on loopback. It reads the cluster only while the page is open. */
public final class StatusPage implements AutoCloseable {
    private static final int SHOWN_KEYS = 20;
    private static final int CHARTED_STEPS = 120;
    private static final String KEY_QUERY = "key=";

    private final Cluster cluster;
    private final StatusReader reader;
    private final StatusServer server;
    private boolean closed;

    /** A port of 0 takes a free one. */
    public StatusPage(Cluster cluster, int port) {
        this.cluster = cluster;
        reader = new StatusReader(cluster);
        server = StatusServer.forBrowser(port, "--page-port", this::answer);
    }

    public String url() {
        return server.url() + "/";
    }

    private Answer answer(URI request) {
        return switch (request.getPath()) {
            case "/" -> new Answer(200, "text/html; charset=utf-8", html());
            case "/data" -> data(Objects.requireNonNullElse(request.getRawQuery(), ""));
            default -> Answer.text(404, "The page is at /.");
        };
    }

    private static String html() {
        return PageFrame.around(
                "las status",
                "; connect-src 'self'",
                PageFrame.resource(StatusPage.class, "status.css"),
                PageFrame.resource(StatusPage.class, "status.html"),
                PageFrame.resource(StatusPage.class, "status.js"));
    }

    private synchronized Answer data(String query) {
        if (closed) {
            return Answer.text(503, "las is stopping.");
        }
        try {
            Set<String> named = query.startsWith(KEY_QUERY)
                    ? Set.of(URLDecoder.decode(query.substring(KEY_QUERY.length()), StandardCharsets.UTF_8))
                    : Set.of();
            Status status = reader.readBoth(SHOWN_KEYS, named);
            String chosen = Stream.concat(named.stream(), status.keys().stream().map(KeyStatus::key))
                    .findFirst()
                    .orElse("");
            String json = PageData.of(status, chosen, reader.history(chosen, CHARTED_STEPS))
                    .toString();
            return new Answer(200, "application/json", json);
        } catch (ServiceException e) {
            return Answer.text(503, String.valueOf(e.getMessage()));
        } catch (KafkaException e) {
            return Answer.text(503, cluster.explain(e) + ".");
        }
    }

    @Override
    public void close() {
        // This interrupts a read that is under way.
        server.close();
        synchronized (this) {
            closed = true;
            reader.close();
        }
    }
}
