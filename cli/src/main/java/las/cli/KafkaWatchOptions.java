package las.cli;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import las.core.BadInputException;
import las.core.internal.text.Printable;
import las.producer.Problems;
import las.producer.watch.kafka.KafkaWatch;
import las.producer.watch.kafka.OffsetReset;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.schemas.Topics;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of a watch of a Kafka consumer group. */
final class KafkaWatchOptions {
    /** No value of the watched cluster is decoded, so its registry is never asked. */
    private static final String NO_REGISTRY = "http://unused.invalid";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--group", paramLabel = "GROUP", description = "The consumer group.")
    private @Nullable String group;

    @Option(
            names = "--topic",
            split = ",",
            paramLabel = "TOPIC",
            description = "Its topics (default: those that it has commits for or is assigned).")
    private List<String> topics = new ArrayList<>();

    @Option(
            names = "--offset-reset",
            defaultValue = "earliest",
            paramLabel = "earliest|latest",
            description = "Where its consumers begin in a partition with no commit (default: ${DEFAULT-VALUE}).")
    private OffsetReset reset;

    @Option(
            names = "--watched-bootstrap-server",
            paramLabel = "HOST:PORT",
            description = "The group's brokers, if they are another cluster. No --kafka setting applies to them.")
    private @Nullable String watchedServer;

    @Option(
            names = "--watched-kafka",
            paramLabel = "NAME=VALUE",
            description = "A client setting for the group's brokers; repeatable.")
    private Map<String, String> watchedSettings = new LinkedHashMap<>();

    String group() {
        if (group == null || group.isEmpty()) {
            throw new BadInputException("--group is missing or empty. Give the group.id of the consumers.");
        }
        return group;
    }

    /** With no {@code key}, it is the group's name. */
    Watch watch(@Nullable String key, @Nullable Duration interval) {
        KafkaWatch.Options options = new KafkaWatch.Options(
                group(),
                new TreeSet<>(topics),
                WatchOptions.key(key, group()),
                reset,
                WatchOptions.interval(interval, KafkaWatch.USUAL_INTERVAL));
        return watcher -> {
            Problems problems = watcher.problems();
            try (KafkaWatch source = open(watcher.cluster(), options, problems)) {
                watcher.run(
                        "kafka " + group + (topics.isEmpty() ? "" : " " + String.join(",", options.topics())),
                        Printable.of("Watching the group \"" + group + "\", as the key \"" + options.key() + "\"."),
                        reporter -> source.follow(reporter, options.interval(), problems, watcher.stop()));
            }
        };
    }

    private KafkaWatch open(Cluster cluster, KafkaWatch.Options options, Problems problems) {
        Map<String, String> settings = new HashMap<>();
        if (watchedServer == null) {
            cluster.kafkaSettings().forEach((name, value) -> settings.put(name, value.toString()));
        }
        String server = watchedServer == null
                ? settings.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "")
                : watchedServer;
        Configuration configuration = (Configuration) spec.commandLine().getDefaultValueProvider();
        Map<String, String> own = configuration.clientSettings("watched-kafka", watchedSettings);
        if (own.containsKey(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG)) {
            throw new BadInputException("--watched-kafka cannot name the brokers. Use --watched-bootstrap-server.");
        }
        settings.putAll(own);
        try {
            Cluster watched = new Cluster(server, NO_REGISTRY, Topics.DEFAULT, settings, Map.of());
            return new KafkaWatch(watched, options, Clock.systemUTC(), problems);
        } catch (ServiceException e) {
            throw watchedServer == null && own.isEmpty()
                    ? e
                    : new ServiceException(
                            String.valueOf(e.getMessage()).replaceAll("--(bootstrap-server|kafka)\\b", "--watched-$1"));
        }
    }
}
