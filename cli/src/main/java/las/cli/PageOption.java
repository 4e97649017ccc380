package las.cli;

import las.cli.status.StatusPage;
import las.schemas.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --page-port} option. */
final class PageOption {
    private static final int USUAL_PORT = 9466;

    @Option(
            names = "--page-port",
            converter = Port.class,
            paramLabel = "PORT",
            description = "The port of the live page, on loopback (default: 9466, or a free one if that is taken).")
    private @Nullable Integer port;

    StatusPage serve(Cluster cluster) {
        return Port.givenOrUsual(port, USUAL_PORT, chosen -> new StatusPage(cluster, chosen));
    }
}
