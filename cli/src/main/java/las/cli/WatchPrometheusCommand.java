package las.cli;

import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.Callable;
import las.core.BadInputException;
import las.producer.Problems;
import las.producer.watch.prometheus.PrometheusWatch;
import las.traces.prometheus.PrometheusClient;
import las.traces.read.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "prometheus", description = "Watch any queue that Prometheus has a counter and a gauge of.")
final class WatchPrometheusCommand implements Callable<Integer> {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    @Option(
            names = "--url",
            required = true,
            paramLabel = "URL",
            description = "The server, such as http://localhost:9090. It may hold a user and a password.")
    private String url;

    @Option(
            names = "--arrived",
            paramLabel = "QUERY",
            description = "The running total of work that has arrived. Leave it out where `tail` sends the arrivals.")
    private @Nullable String arrived;

    @Option(names = "--depth", required = true, paramLabel = "QUERY", description = "The work that is not done.")
    private String depth;

    @Option(names = "--key-field", paramLabel = "LABEL", description = "The label that holds the key.")
    private @Nullable String keyLabel;

    @Option(
            names = "--interval",
            defaultValue = "1s",
            paramLabel = "DURATION",
            description = "How often to look for a new scrape (default: ${DEFAULT-VALUE}).")
    private Duration interval;

    @Option(
            names = "--silence",
            paramLabel = "DURATION",
            description = "The age at which a scrape is stale (default: three scrape intervals, and at least 6s).")
    private @Nullable Duration silence;

    @Mixin
    private WatchOptions watch;

    @Override
    public Integer call() {
        if (watch.hasKey() && keyLabel != null) {
            throw new BadInputException("--key and --key-field both set the key. Give one of them.");
        }
        PrometheusWatch.Options options = new PrometheusWatch.Options(
                arrived,
                depth,
                watch.key(ReadOptions.DEFAULT_KEY),
                keyLabel,
                WatchOptions.silence(silence),
                WatchOptions.interval(interval));
        PrometheusClient client = new PrometheusClient(url, TIMEOUT);
        Problems problems = watch.problems();
        PrometheusWatch source = new PrometheusWatch(client, options, Clock.systemUTC(), problems);
        watch.run(
                "prometheus " + depth,
                "Watching " + client.address() + ".",
                (reporter, stop) -> source.follow(reporter, interval, problems, stop));
        return ExitCode.OK;
    }
}
