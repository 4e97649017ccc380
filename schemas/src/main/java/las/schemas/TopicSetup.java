package las.schemas;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates the topics that are missing, and checks that the input topics are partitioned alike. Internal. */
public final class TopicSetup {
    /** The largest record that the scheduler writes to a topic of its own. */
    public static final int MAX_RECORD_BYTES = 8 << 20;

    private static final int DEFAULT_PARTITIONS = 4;
    private static final int TIMEOUT_MILLIS = 6_000;
    private static final int SETTLE_TRIES = 100;
    private static final int SETTLE_PAUSE_MILLIS = 100;

    /** These topics carry an input record of up to Kafka's default size, plus our headers. */
    private static final Map<String, String> ROOM_FOR_HEADERS =
            Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(MAX_RECORD_BYTES));

    private final Cluster cluster;
    private final Topics topics;

    TopicSetup(Cluster cluster) {
        this.cluster = cluster;
        topics = cluster.topics();
    }

    /** As {@link Cluster#ensureTopics}, for a client that cannot do without the topic of queue reports. */
    public static int ensureWithReports(Cluster cluster, OptionalInt partitions) {
        return new TopicSetup(cluster).ensure(partitions, true);
    }

    int ensure(OptionalInt wanted, boolean needsReports) {
        Admin admin = cluster.admin();
        try {
            int partitions = settle(
                    admin,
                    List.of(
                            topics.arrivals(),
                            topics.predictions(),
                            topics.rerouted(),
                            topics.commands(),
                            topics.deadLetters()),
                    wanted);
            try {
                settle(admin, topics.inputs(), wanted);
            } catch (ExecutionException e) {
                if (needsReports) {
                    throw new ServiceException("cannot find or create the topic " + topics.queueReports() + " at "
                            + cluster.bootstrapServer() + ": " + cluster.explain(e) + ". Create it with " + partitions
                            + " partitions, as " + topics.arrivals() + " has, and allow the scheduler to read it and"
                            + " `las watch` to write it.");
                }
            }
            return partitions;
        } catch (ExecutionException e) {
            throw new ServiceException(
                    e.getCause() instanceof TimeoutException
                            ? "cannot reach a Kafka broker at " + cluster.bootstrapServer()
                                    + ". Start one with `las dev`, or set --bootstrap-server."
                            : "cannot set up the topics " + topics.prefix() + ".* at " + cluster.bootstrapServer()
                                    + ": " + cluster.explain(e)
                                    + ". Check the --kafka settings, or create the topics.");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Returns the partitions of each input topic, once all of {@code names} exist. */
    private int settle(Admin admin, List<String> names, OptionalInt wanted)
            throws ExecutionException, InterruptedException {
        // Another process may be creating the same topics, and a broker learns of a new one a moment later.
        for (int tries = 0; tries < SETTLE_TRIES; tries++) {
            Map<String, Integer> found = describe(admin, names);
            int partitions = agreedPartitions(found, wanted);
            Optional<String> missing =
                    names.stream().filter(name -> !found.containsKey(name)).findFirst();
            if (missing.isEmpty()) {
                return partitions;
            }
            // One at a time and in order: whoever creates the first topic settles the count for the rest.
            if (!create(admin, missing.get(), partitions)) {
                Thread.sleep(SETTLE_PAUSE_MILLIS);
            }
        }
        throw new ServiceException("the topics " + names + " did not all appear. Check the broker's health.");
    }

    private static Map<String, Integer> describe(Admin admin, List<String> names)
            throws ExecutionException, InterruptedException {
        Map<String, Integer> partitions = new TreeMap<>();
        DescribeTopicsOptions options = new DescribeTopicsOptions().timeoutMs(TIMEOUT_MILLIS);
        for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
                admin.describeTopics(names, options).topicNameValues().entrySet()) {
            try {
                partitions.put(
                        topic.getKey(), topic.getValue().get().partitions().size());
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
        }
        return partitions;
    }

    private int agreedPartitions(Map<String, Integer> found, OptionalInt wanted) {
        Map<String, Integer> inputs = new TreeMap<>(found);
        inputs.keySet().retainAll(topics.inputs());
        if (inputs.values().stream().distinct().count() > 1) {
            throw new ServiceException("the input topics differ in partitions, " + inputs
                    + ", so a key's records would not meet. Give them the same number.");
        }
        int partitions = inputs.values().stream().findFirst().orElse(wanted.orElse(DEFAULT_PARTITIONS));
        if (partitions != wanted.orElse(partitions)) {
            throw new ServiceException("--partitions is " + wanted.getAsInt() + ", but " + inputs.keySet() + " have "
                    + partitions + ". Leave it out, or start new topics with --topic-prefix.");
        }
        return partitions;
    }

    private boolean create(Admin admin, String name, int partitions) throws ExecutionException, InterruptedException {
        NewTopic topic = new NewTopic(name, Optional.of(partitions), Optional.empty());
        if (name.equals(topics.deadLetters()) || name.equals(topics.rerouted())) {
            topic.configs(ROOM_FOR_HEADERS);
        }
        try {
            admin.createTopics(List.of(topic)).all().get();
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TopicExistsException) {
                return false;
            }
            throw e;
        }
    }
}
