package las.cli.status;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.actuator.RecentCommands;
import las.avro.SpeedCommand;
import las.backtest.text.Figures;
import las.core.internal.text.Printable;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.TopicSetup;
import org.jspecify.annotations.Nullable;

/** Reads the status of a cluster, as often as it is asked, on one thread at a time. It changes nothing there. */
public final class StatusReader implements AutoCloseable {
    /** What changes seldom and takes new connections to read is kept for this long. */
    private static final Duration KEPT = Duration.ofSeconds(5);

    private record Kept(long nanos, Schedulers schedulers, int partitions) {}

    private final Cluster cluster;
    private @Nullable RecentCommands commands;
    private @Nullable Kept kept;
    private RecentCommands.Found found = new RecentCommands.Found(Map.of(), true, 0, Optional.empty());

    public StatusReader(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Shows the {@code named} keys or, if there are none, the {@code top} busiest. */
    public Status read(Set<String> named, int top) {
        return readBoth(named.isEmpty() ? top : 0, named);
    }

    /** Shows the {@code top} busiest keys, and after them the other {@code named} ones. */
    Status readBoth(int top, Set<String> named) {
        Kept slow = kept();
        // A command is judged by when the look began, so that a slow look does not make it stale.
        Instant now = Instant.now();
        if (slow.partitions() > 0) {
            found = commands().newest(slow.partitions(), named);
        }
        List<KeyStatus> all = found.byKey().values().stream()
                .map(newest -> KeyStatus.of(newest.command(), now))
                .toList();
        Map<String, KeyStatus> shown = new LinkedHashMap<>();
        all.stream().sorted(KeyStatus.BUSIEST_FIRST).limit(top).forEachOrdered(key -> shown.put(key.key(), key));
        named.forEach(key -> shown.putIfAbsent(key, statusOf(key, now)));
        return new Status(
                now,
                slow.schedulers(),
                Status.Counts.of(all),
                List.copyOf(shown.values()),
                top > 0 && all.size() > top,
                warnings(slow));
    }

    private KeyStatus statusOf(String key, Instant now) {
        RecentCommands.Newest newest = found.byKey().get(key);
        return newest == null ? KeyStatus.unknown(key) : KeyStatus.of(newest.command(), now);
    }

    /** The last {@code steps} commands of a key that the last {@link #read} found, or as many as are quick to read. */
    List<SpeedCommand> history(String key, int steps) {
        RecentCommands.Newest newest = found.byKey().get(key);
        return newest == null ? List.of() : commands().history(newest, steps);
    }

    /** Every warning about the cluster is added here, and shows in the text, the JSON and the page. */
    private List<String> warnings(Kept slow) {
        List<String> warnings = new ArrayList<>(slow.schedulers().warnings());
        String topic = cluster.topics().commands();
        if (slow.partitions() == 0) {
            warnings.add("There is no topic " + topic + ". Start a scheduler, or check --topic-prefix.");
        }
        if (!found.whole()) {
            warnings.add("Only the last " + Figures.count(RecentCommands.MOST_OFFSETS, "record") + " of " + topic
                    + " were read, so keys may be missing.");
        }
        if (found.unreadable() > 0) {
            warnings.add("Skipped " + Figures.count(found.unreadable(), "record") + " of " + topic
                    + " that could not be decoded. Only the scheduler should write there.");
        }
        found.registryFault()
                .ifPresent(cause -> warnings.add("Records of " + topic
                        + " are left out, so keys may be missing or stale: " + Printable.of(cause) + "."));
        return warnings;
    }

    private Kept kept() {
        if (kept == null
                || kept.schedulers().state() != Schedulers.State.RUNNING
                || System.nanoTime() - kept.nanos() > KEPT.toNanos()) {
            TopicSetup.Access topic =
                    TopicSetup.access(cluster, cluster.topics().commands());
            if (topic.refused()) {
                throw Refusals.ofReading(cluster.topics().commands());
            }
            kept = new Kept(System.nanoTime(), Schedulers.read(cluster), topic.partitions());
        }
        return kept;
    }

    private RecentCommands commands() {
        if (commands == null) {
            commands = new RecentCommands(cluster);
        }
        return commands;
    }

    @Override
    public void close() {
        if (commands != null) {
            commands.close();
        }
    }
}
