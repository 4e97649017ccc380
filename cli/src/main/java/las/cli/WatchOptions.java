package las.cli;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.Durations;
import las.producer.Heartbeats;
import las.producer.OnExit;
import las.producer.Problems;
import las.producer.Publisher;
import las.producer.watch.Reporter;
import las.schemas.Cluster;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the kinds of {@code watch} share: their options, and a run from the first report to the last word. */
final class WatchOptions {
    private static final Duration LAST_MEASUREMENT = Duration.ofSeconds(2);

    /** Measures until {@code stop} holds or its input ends. */
    interface Loop {
        void run(Reporter reporter, BooleanSupplier stop) throws InterruptedException;
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--key",
            paramLabel = "KEY",
            description = "The key of the queue (default: the group's name for Kafka, else default).")
    private @Nullable String key;

    @Mixin
    private HeartbeatOptions source;

    @Mixin
    private ClusterOptions connection;

    static Duration interval(Duration interval) {
        return within("--interval", interval, Duration.ofMillis(10), Duration.ofHours(1));
    }

    static @Nullable Duration silence(@Nullable Duration silence) {
        return silence == null ? null : within("--silence", silence, Duration.ofSeconds(1), Heartbeats.LONGEST_LEASE);
    }

    boolean hasKey() {
        return key != null;
    }

    String key(String usual) {
        String chosen = key == null ? usual : key;
        if (chosen.isEmpty() || chosen.getBytes(StandardCharsets.UTF_8).length > Cluster.MAX_KEY_BYTES) {
            throw new BadInputException(
                    "the key is empty or too long. Give --key 1 to " + Cluster.MAX_KEY_BYTES + " bytes.");
        }
        return chosen;
    }

    Cluster cluster() {
        return connection.cluster();
    }

    Problems problems() {
        return new Problems(spec.commandLine().getErr()::println, Clock.systemUTC());
    }

    /** {@code what} is the kind of watch and its input, for the source's name. {@code started} is said once it runs. */
    void run(String what, String started, Loop loop) {
        Consumer<String> notes = spec.commandLine().getErr()::println;
        String name = source.name("watch " + what);
        try (Publisher publisher = Publisher.withReports(cluster())) {
            Heartbeats heartbeats = new Heartbeats(name, publisher, Clock.systemUTC());
            Shutdown shutdown = Shutdown.hold(spec, LAST_MEASUREMENT);
            notes.accept(started);
            try {
                runToEnd(loop, new Reporter(publisher, heartbeats), shutdown);
                heartbeats.finish(source.onExit(OnExit.FALLBACK), notes);
            } finally {
                heartbeats.abandon(notes);
            }
        }
    }

    /** A source that is away can hold up a measurement past a signal. The stop is then as orderly as any other. */
    private static void runToEnd(Loop loop, Reporter reporter, Shutdown shutdown) {
        try {
            loop.run(reporter, shutdown::requested);
        } catch (InterruptedException | InterruptException e) {
            Thread.interrupted();
        }
    }

    private static Duration within(String option, Duration value, Duration least, Duration most) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            throw new BadInputException(option + " is " + Durations.format(value) + ". Give " + Durations.format(least)
                    + " to " + Durations.format(most) + ".");
        }
        return value;
    }
}
