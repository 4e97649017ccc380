package las.cli;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import las.core.BadInputException;
import las.core.Durations;
import las.producer.Heartbeats;
import las.schemas.Cluster;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that the kinds of {@code watch} share, and the bounds on those that they take in their own way. */
final class WatchOptions {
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

    static Duration interval(@Nullable Duration interval, Duration usual) {
        return interval == null ? usual : within("--interval", interval, Duration.ofMillis(10), Duration.ofHours(1));
    }

    static @Nullable Duration silence(@Nullable Duration silence) {
        return silence == null ? null : within("--silence", silence, Duration.ofSeconds(1), Heartbeats.LONGEST_LEASE);
    }

    static String key(@Nullable String key, String usual) {
        String chosen = key == null ? usual : key;
        if (chosen.isEmpty() || chosen.getBytes(StandardCharsets.UTF_8).length > Cluster.MAX_KEY_BYTES) {
            throw new BadInputException(
                    "the key is empty or too long. Give --key 1 to " + Cluster.MAX_KEY_BYTES + " bytes.");
        }
        return chosen;
    }

    @Nullable
    String key() {
        return key;
    }

    /** Runs it as the whole of a command. */
    void run(Watch watch) {
        Cluster cluster = connection.cluster();
        Shutdown shutdown = Shutdown.hold(spec, Watch.LAST_MEASUREMENT);
        watch.run(new Watcher(cluster, source, spec.commandLine().getErr()::println, shutdown::requested));
    }

    private static Duration within(String option, Duration value, Duration least, Duration most) {
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            throw new BadInputException(option + " is " + Durations.format(value) + ". Give " + Durations.format(least)
                    + " to " + Durations.format(most) + ".");
        }
        return value;
    }
}
