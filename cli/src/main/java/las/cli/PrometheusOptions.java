package las.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import las.core.BadInputException;
import las.traces.PrometheusHistory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that take a backtest's input from Prometheus, in place of files. */
final class PrometheusOptions {
    @Option(
            names = "--prometheus",
            paramLabel = "URL",
            description = "Take the input from this server, not from files.")
    private @Nullable String url;

    @Option(
            names = "--query",
            paramLabel = "PROMQL",
            description = "With --prometheus: a counter, its rate or its increase.")
    private @Nullable String query;

    @Option(
            names = "--since",
            defaultValue = "14d",
            paramLabel = "DURATION",
            description = "With --prometheus: how far back (default: ${DEFAULT-VALUE}).")
    private Duration since;

    /** Empty when the input is {@code files}. */
    Optional<PrometheusHistory> history(List<String> files) {
        if (files.isEmpty() == (url == null)) {
            throw new BadInputException(
                    url == null
                            ? "there is no input. Name a FILE, or pass --prometheus URL --query PROMQL."
                            : "files and --prometheus both give the input. Give one of them.");
        }
        if (url == null) {
            return Optional.empty();
        }
        if (query == null || query.isBlank()) {
            throw new BadInputException(
                    "--prometheus needs a query. Pass one such as --query 'sum(increase(http_requests_total[$__interval]))'.");
        }
        return Optional.of(new PrometheusHistory(url, query, since, Instant.now()));
    }
}
