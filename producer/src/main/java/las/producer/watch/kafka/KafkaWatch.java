package las.producer.watch.kafka;

import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.producer.Heartbeats;
import las.producer.Problems;
import las.producer.watch.Measurement;
import las.producer.watch.PolledSource;
import las.producer.watch.Reporter;
import las.producer.watch.Unmeasured;
import las.schemas.Cluster;
import las.traces.text.Unreadable;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/**
 * Measures a consumer group: arrivals from the growth of end offsets, and depth from those same ends and the commits.
 * One offset is one unit of work. It never joins the group and never commits.
 */
public final class KafkaWatch implements PolledSource, AutoCloseable {
    /** Half the grace of the shortest step, so that work which is dated an interval back is not late. */
    public static final Duration USUAL_INTERVAL = Duration.ofMillis(250);

    private static final Duration FIRST_LOOK = Duration.ofSeconds(2);
    private static final Duration LATER_LOOK = Duration.ofMillis(500);
    private static final Duration AFTER_REFUSAL = Duration.ofMinutes(1);

    /**
     * What to watch.
     *
     * @param topics when empty, those that the group has commits for or is assigned
     * @param interval the time between polls
     */
    public record Options(String group, Set<String> topics, String key, OffsetReset reset, Duration interval) {}

    private final Cluster watched;
    private final Options options;
    private final InstantSource clock;
    private final Problems problems;
    private final GroupOffsets offsets;
    private final HeadReader heads;
    private final Map<TopicPartition, PartitionQueue> queues = new HashMap<>();
    private final StartingLag startingLag = new StartingLag();

    /** The topics whose reading was refused, and when. */
    private final Map<String, Long> refusedAt = new HashMap<>();

    public KafkaWatch(Cluster watched, Options options, InstantSource clock, Problems problems) {
        this.watched = watched;
        this.options = options;
        this.clock = clock;
        this.problems = problems;
        heads = new HeadReader(watched);
        offsets = new GroupOffsets(watched.admin(), options.group(), options.topics(), clock, problems);
    }

    @Override
    public void poll(Reporter reporter) throws Unmeasured, InterruptedException {
        try {
            reporter.add(measure(offsets.read()), Heartbeats.leaseFor(1, options.interval()));
        } catch (ExecutionException e) {
            throw explained(e);
        }
    }

    @Override
    public void close() {
        offsets.close();
        heads.close();
    }

    private Measurement measure(GroupOffsets.Snapshot snapshot) throws ExecutionException, InterruptedException {
        Set<String> known = queues.keySet().stream().map(TopicPartition::topic).collect(Collectors.toSet());
        Map<TopicPartition, PartitionQueue> found = new HashMap<>();
        snapshot.partitions().forEach((partition, now) -> {
            if (!known.contains(partition.topic())) {
                found.put(partition, new PartitionQueue(now, options.reset()));
            }
        });
        // This can fail, so it comes before any arrival is taken off the books.
        startingLag.date(found, snapshot.timeMillis(), offsets);
        // A broker whose metadata trails may leave out a new partition for a moment, so only whole topics are dropped.
        Set<String> topics = snapshot.partitions().keySet().stream()
                .map(TopicPartition::topic)
                .collect(Collectors.toSet());
        queues.keySet().removeIf(partition -> !topics.contains(partition.topic()));
        queues.putAll(found);
        long arrived = 0;
        Map<TopicPartition, PartitionQueue> present = new HashMap<>();
        for (Map.Entry<TopicPartition, Offsets> partition :
                snapshot.partitions().entrySet()) {
            PartitionQueue queue = queues.get(partition.getKey());
            if (queue == null || !queue.isSameLog(partition.getValue())) {
                queue = PartitionQueue.created(partition.getValue());
                queues.put(partition.getKey(), queue);
                startingLag.forget(partition.getKey());
            }
            arrived += queue.update(partition.getValue());
            present.put(partition.getKey(), queue);
        }
        lookAtHeads(present, found.isEmpty() ? LATER_LOOK : FIRST_LOOK);
        long depth = present.values().stream().mapToLong(PartitionQueue::depth).sum();
        return new Measurement(
                options.key(), snapshot.timeMillis(), (double) arrived, (double) depth, startingLag.waiting(present));
    }

    /** A failure here leaves the depth too high, never too low, so the measurement stands. */
    private void lookAtHeads(Map<TopicPartition, PartitionQueue> present, Duration patience) {
        refusedAt.values().removeIf(millis -> clock.millis() - millis > AFTER_REFUSAL.toMillis());
        Map<TopicPartition, PartitionQueue> standing = new HashMap<>(present);
        standing.entrySet()
                .removeIf(queue -> !queue.getValue().needsLook()
                        || refusedAt.containsKey(queue.getKey().topic()));
        try {
            if (!standing.isEmpty()) {
                heads.advance(standing, patience);
            }
        } catch (InterruptException e) {
            throw e;
        } catch (TimeoutException e) {
            // The next poll looks again.
        } catch (KafkaException e) {
            if (e instanceof TopicAuthorizationException refusal) {
                refusal.unauthorizedTopics().forEach(topic -> refusedAt.put(topic, clock.millis()));
            }
            problems.tell(
                    "heads",
                    "Cannot read the first waiting record at " + address() + ": " + watched.explain(e)
                            + ". A transaction marker may then count as waiting work. Check the right to Read the topic.");
        }
    }

    /** Throws a refusal, and returns any other failure. */
    private Unmeasured explained(ExecutionException failure) {
        Throwable cause = failure.getCause();
        String what = "Cannot measure the group " + Unreadable.quote(options.group()) + " at " + address() + ": ";
        if (cause instanceof TimeoutException) {
            return new Unmeasured(what + "no answer came. Check the brokers, their address and the client settings.");
        }
        if (cause instanceof GroupAuthorizationException) {
            throw new BadInputException(what + "access to the group is denied. Allow Describe on it.");
        }
        if (cause instanceof AuthorizationException) {
            throw new BadInputException(what + "access to a topic is denied. Allow Describe and Read on "
                    + (options.topics().isEmpty() ? "the group's topics" : String.join(", ", options.topics())) + ".");
        }
        what += watched.explain(failure);
        if (cause instanceof AuthenticationException) {
            throw new BadInputException(what + ". Check the credentials in the client settings.");
        }
        if (cause instanceof InvalidTopicException) {
            throw new BadInputException(what + ". Check --topic.");
        }
        return new Unmeasured(what + ". Check the brokers.");
    }

    private String address() {
        return String.valueOf(watched.kafkaSettings().get(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG));
    }
}
