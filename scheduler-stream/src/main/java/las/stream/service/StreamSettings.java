package las.stream.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.schemas.Host;
import las.schemas.ServiceException;
import las.schemas.TopicSetup;
import las.stream.SchedulerProcessor;
import las.stream.SchedulerTopology;
import las.stream.roster.Instance;
import las.stream.settings.Flags;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.StreamsConfig;

/** The Kafka Streams configuration: our defaults, then the user's settings, then the few that must not change. */
public final class StreamSettings {
    /** The clock watches the main consumer, which Streams lets us supply only under the classic protocol. */
    private static final Map<String, String> FIXED = Map.of(
            StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
            StreamsConfig.EXACTLY_ONCE_V2,
            StreamsConfig.GROUP_PROTOCOL_CONFIG,
            "classic");

    private StreamSettings() {}

    static Properties of(Cluster cluster, Path stateDir) {
        Map<String, Object> chosen = cluster.kafkaSettings();
        FIXED.forEach((name, value) -> {
            if (!value.equals(chosen.getOrDefault(name, value))) {
                throw new BadInputException("the Kafka setting " + name + " must be " + value + ". Leave it out.");
            }
        });
        if (chosen.keySet().stream()
                .anyMatch(name -> name.matches("(producer\\.)?partitioner\\.(class|ignore\\.keys)"))) {
            throw new BadInputException(
                    "the scheduler places keys with Kafka's default partitioner. Leave out partitioner.*.");
        }
        // Local state from another cluster, such as an earlier `las dev`, must never pass for this one's.
        Path home = stateDir.resolve(clusterId(cluster));
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId(cluster));
        settings.put(StreamsConfig.STATE_DIR_CONFIG, home.toString());
        settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
        settings.put(StreamsConfig.POLL_MS_CONFIG, SchedulerProcessor.TICK.toMillis());

        // The processor asks for a commit whenever someone waits for one. Otherwise fewer commits mean fewer writes.
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 500);
        // Waiting on an empty partition costs Streams more than our work on a record. OffsetProgress does it instead.
        settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        // An outage of any length is waited out.
        settings.put(StreamsConfig.TASK_TIMEOUT_MS_CONFIG, Duration.ofDays(365).toMillis());
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, TopicSetup.MAX_RECORD_BYTES);
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 17);
        // A crashed instance's keys get no commands until its session runs out, unless it is back first with its id.
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000);
        settings.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId(home));
        settings.putAll(chosen);
        settings.putAll(FIXED);
        return settings;
    }

    /** The topics to read in bundles. A handler that skips a record on an exception would skip the rest of its bundle too. */
    static Set<String> bundled(Cluster cluster) {
        return cluster.kafkaSettings().containsKey(StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG)
                ? Set.of()
                : Set.of(cluster.topics().arrivals());
    }

    /** The name of the consumer group, and the start of each transactional id and of the changelog's name. */
    public static String applicationId(Cluster cluster) {
        return String.valueOf(cluster.kafkaSettings()
                .getOrDefault(
                        StreamsConfig.APPLICATION_ID_CONFIG, cluster.topics().prefix() + ".scheduler"));
    }

    /** This process as an instance with {@code flags} and the Streams configuration {@code settings}. */
    static Instance instance(Properties settings, Flags flags) {
        return new Instance(
                ofMainConsumer(settings, ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
                String.valueOf(settings.get(StreamsConfig.APPLICATION_ID_CONFIG)),
                Host.name(),
                ProcessHandle.current().pid(),
                Instant.now(),
                Duration.ofMillis(wholeNumber(settings, ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG)),
                flags);
    }

    private static int wholeNumber(Properties settings, String name) {
        try {
            return Integer.parseInt(ofMainConsumer(settings, name));
        } catch (NumberFormatException e) {
            throw new BadInputException("the Kafka setting " + name + " is not a whole number. Give milliseconds.", e);
        }
    }

    private static String ofMainConsumer(Properties settings, String name) {
        Object general = settings.getOrDefault(StreamsConfig.consumerPrefix(name), settings.get(name));
        return String.valueOf(settings.getOrDefault(StreamsConfig.mainConsumerPrefix(name), general))
                .strip();
    }

    static String changelog(Cluster cluster) {
        return applicationId(cluster) + "-" + SchedulerTopology.STORE + "-changelog";
    }

    private static String clusterId(Cluster cluster) {
        try (Admin admin = cluster.admin()) {
            return String.valueOf(admin.describeCluster().clusterId().get()).replaceAll("[^\\w-]", "_");
        } catch (ExecutionException e) {
            throw new ServiceException("cannot ask the broker for its cluster id: " + cluster.explain(e) + ".");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** The id is the name of an empty file, so it is there whole or not at all. */
    private static String instanceId(Path home) {
        String prefix = "instance-1-";
        try (var files = Files.list(Files.createDirectories(home))) {
            var known = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.startsWith(prefix))
                    .sorted()
                    .findFirst();
            return known.isPresent()
                    ? known.get()
                    : Files.createFile(home.resolve(prefix + UUID.randomUUID()))
                            .getFileName()
                            .toString();
        } catch (IOException e) {
            throw new BadInputException(home + ": cannot keep state there (" + e + "). Pick another --state-dir.", e);
        }
    }
}
