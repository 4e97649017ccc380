package las.cli;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "prometheus", description = "Watch any queue that Prometheus has a counter and a gauge of.")
final class WatchPrometheusCommand implements Runnable {
    @Mixin
    private PrometheusWatchOptions prometheus;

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
    public void run() {
        watch.run(prometheus.watch(watch.key(), keyLabel, interval, silence));
    }
}
