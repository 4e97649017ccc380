package las.stream.roster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.core.Durations;
import las.schemas.Cluster;
import las.schemas.TopicSetup;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;

/**
 * The scheduler's settings, as its cluster keeps them. Reading them creates nothing, and fails within seconds when the
 * broker is away.
 *
 * @param inForce those that an instance last ran with, whether or not one runs now. {@link SchedulerSettings#of} reads
 *     them.
 * @param whyUnknown why there are none, as a clause such as "the broker refuses Read on the topic las.settings"; else empty
 */
public record ClusterSettings(Optional<Flags> inForce, String whyUnknown) {
    /** How long after its start an instance is waited for, to see whether its settings come into force. */
    private static final Duration USUAL_START = Duration.ofSeconds(30);

    /**
     * The settings and who runs with them.
     *
     * @param instances those in the consumer group, oldest first, where one that has crashed stays for 10 s. Empty when
     *     the broker refuses Read on the settings topic, or Describe on the group.
     */
    public record WithInstances(ClusterSettings settings, Optional<List<Instance>> instances) {}

    /** While an instance starts with other settings, this waits up to 30 s to see whether it is refused. */
    public static ClusterSettings read(Cluster cluster) {
        TopicSetup.Access access = TopicSetup.access(cluster, cluster.topics().settings());
        return of(cluster, access, roster(cluster, access, USUAL_START));
    }

    /** It waits for no instance. */
    public static WithInstances readWithInstances(Cluster cluster) {
        TopicSetup.Access access = TopicSetup.access(cluster, cluster.topics().settings());
        Roster roster = roster(cluster, access, Duration.ZERO);
        return new WithInstances(
                of(cluster, access, roster), access.refused() ? Optional.empty() : members(cluster, roster));
    }

    public Optional<Duration> step() {
        return inForce.flatMap(flags -> flags.get("step")).map(Durations::parse);
    }

    private static Roster roster(Cluster cluster, TopicSetup.Access access, Duration patience) {
        Roster roster = new Roster(cluster.topics().settings());
        if (access.partitions() > 0) {
            try (TopicReader reader = new TopicReader(cluster, cluster.topics().settings(), 1, roster::add)) {
                reader.readToEnd();
                long started = System.nanoTime();
                while (isChanging(roster) && System.nanoTime() - started < patience.toNanos()) {
                    reader.poll();
                }
            }
        }
        return roster;
    }

    private static ClusterSettings of(Cluster cluster, TopicSetup.Access access, Roster roster) {
        roster.checkFormat();
        // Before any settings are in force, those of the first instance to start are the best guess.
        Optional<Flags> flags = roster.inForce()
                .or(() -> roster.entries().stream()
                        .filter(entry -> entry.running() || isRecent(entry))
                        .map(entry -> entry.instance().flags())
                        .findFirst());
        String why = access.refused()
                ? "the broker refuses Read on the topic " + cluster.topics().settings()
                : "no scheduler has recorded its settings in "
                        + cluster.topics().settings() + " yet";
        return new ClusterSettings(flags, flags.isPresent() ? "" : why);
    }

    private static boolean isChanging(Roster roster) {
        return roster.inForce().isPresent()
                && roster.entries().stream()
                        .anyMatch(entry -> !entry.running()
                                && isRecent(entry)
                                && !entry.instance()
                                        .flags()
                                        .equals(roster.inForce().get()));
    }

    private static boolean isRecent(Roster.Entry entry) {
        return System.currentTimeMillis() - entry.sentMillis() < USUAL_START.toMillis();
    }

    private static Optional<List<Instance>> members(Cluster cluster, Roster roster) {
        List<Instance> running = new ArrayList<>();
        Map<String, Optional<Set<String>>> byGroup = new HashMap<>();
        try (GroupMembers groups = new GroupMembers(cluster)) {
            for (Roster.Entry entry : roster.entries()) {
                Optional<Set<String>> ids =
                        byGroup.computeIfAbsent(entry.instance().group(), groups::of);
                if (ids.isEmpty()) {
                    return Optional.empty();
                }
                if (ids.get().contains(entry.instance().id())) {
                    running.add(entry.instance());
                }
            }
        }
        return Optional.of(running);
    }
}
