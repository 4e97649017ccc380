package las.cli;

import java.time.Clock;
import java.time.Duration;
import las.core.BadInputException;
import las.producer.Problems;
import las.producer.watch.prometheus.PrometheusWatch;
import las.traces.prometheus.PrometheusClient;
import las.traces.read.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what to ask of Prometheus about a queue. */
final class PrometheusWatchOptions {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final Duration USUAL_INTERVAL = Duration.ofSeconds(1);

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The server, such as http://localhost:9090. It may hold a user and a password.")
    private @Nullable String url;

    @Option(
            names = "--arrived",
            paramLabel = "QUERY",
            description = "The running total of work that has arrived. Leave it out where `tail` sends the arrivals.")
    private @Nullable String arrived;

    @Option(names = "--depth", paramLabel = "QUERY", description = "The work that is not done.")
    private @Nullable String depth;

    boolean sendsArrivals() {
        return arrived != null;
    }

    Watch watch(
            @Nullable String key, @Nullable String keyLabel, @Nullable Duration interval, @Nullable Duration silence) {
        if (url == null || depth == null) {
            throw new BadInputException((url == null ? "--url" : "--depth")
                    + " is missing. Give the server as --url, and a query for the work that waits as --depth.");
        }
        if (key != null && keyLabel != null) {
            throw new BadInputException("--key and --key-field both set the key. Give one of them.");
        }
        Duration pause = WatchOptions.interval(interval, USUAL_INTERVAL);
        PrometheusWatch.Options options = new PrometheusWatch.Options(
                arrived,
                depth,
                WatchOptions.key(key, ReadOptions.DEFAULT_KEY),
                keyLabel,
                WatchOptions.silence(silence),
                pause);
        PrometheusClient client = new PrometheusClient(url, TIMEOUT);
        return watcher -> {
            Problems problems = watcher.problems();
            PrometheusWatch source = new PrometheusWatch(client, options, Clock.systemUTC(), problems);
            watcher.run(
                    "prometheus " + depth,
                    "Watching " + client.address() + ".",
                    reporter -> source.follow(reporter, pause, problems, watcher.stop()));
        };
    }
}
