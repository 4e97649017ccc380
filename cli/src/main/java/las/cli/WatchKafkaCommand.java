package las.cli;

import java.time.Duration;
import las.producer.watch.kafka.KafkaWatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "kafka", description = "Watch a consumer group: arrivals from end offsets, depth from its commits.")
final class WatchKafkaCommand implements Runnable {
    @Mixin
    private KafkaWatchOptions kafka;

    @Option(
            names = "--interval",
            paramLabel = "DURATION",
            description = "How often to measure; keep it under the scheduler's grace (default: 250ms).")
    private Duration interval = KafkaWatch.USUAL_INTERVAL;

    @Mixin
    private WatchOptions watch;

    @Override
    public void run() {
        watch.run(kafka.watch(watch.key(), interval));
    }
}
