package las.cli;

import java.time.Clock;
import java.time.Duration;
import las.producer.Pipe;
import las.producer.watch.lines.LineWatch;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = Source.STANDARD_INPUT,
        description = {
            "Watch any queue through JSON lines on standard input.",
            "A line is {\"key\": \"a\", \"arrived\": 1200, \"depth\": 85}, where arrived is a running total."
        })
final class WatchLinesCommand implements Runnable {
    @Option(
            names = "--silence",
            paramLabel = "DURATION",
            description =
                    "How long a key may go without a line (default: three of its longest recent gaps, at least 6s).")
    private @Nullable Duration silence;

    @Mixin
    private WatchOptions watch;

    @Override
    public void run() {
        watch.run(watch(watch.key(), silence));
    }

    static Watch watch(@Nullable String givenKey, @Nullable Duration silence) {
        String key = WatchOptions.key(givenKey, ReadOptions.DEFAULT_KEY);
        Duration lease = WatchOptions.silence(silence);
        return watcher -> watcher.run(Source.STANDARD_INPUT, "Watching standard input.", reporter -> {
            try (Pipe pipe = new Pipe(() -> Source.open(Source.STANDARD_INPUT, null))) {
                new LineWatch(key, lease, reporter, Clock.systemUTC(), watcher.problems()).follow(pipe, watcher.stop());
            }
        });
    }
}
