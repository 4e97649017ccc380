package las.stream.roster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** Hands out the records of a compacted topic's first partitions, from their start. */
final class TopicReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Duration POLL = Duration.ofMillis(50);

    private final String topic;
    private final List<TopicPartition> partitions;
    private final Consumer<String, byte[]> consumer;
    private final java.util.function.Consumer<ConsumerRecord<String, byte[]>> records;

    TopicReader(
            Cluster cluster,
            String topic,
            int partitions,
            java.util.function.Consumer<ConsumerRecord<String, byte[]>> records) {
        this.topic = topic;
        this.partitions = IntStream.range(0, partitions)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
        this.records = records;
        consumer = cluster.consumer(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest", ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 200));
        consumer.assign(this.partitions);
        consumer.seekToBeginning(this.partitions);
    }

    /** Waits a moment for new records, and returns whether any came. */
    boolean poll() {
        try {
            ConsumerRecords<String, byte[]> fetched = consumer.poll(POLL);
            fetched.forEach(records);
            return !fetched.isEmpty();
        } catch (TopicAuthorizationException e) {
            throw Refusals.of(AclOperation.READ, e);
        }
    }

    void readToEnd() {
        try {
            readUpTo(consumer.endOffsets(partitions, PATIENCE));
        } catch (TimeoutException e) {
            throw noAnswer();
        }
    }

    /** Reads the first partition up to and including {@code offset}. */
    void readPast(long offset) {
        try {
            readUpTo(Map.of(partitions.get(0), offset + 1));
        } catch (TimeoutException e) {
            throw noAnswer();
        }
    }

    private void readUpTo(Map<TopicPartition, Long> ends) {
        long progressed = System.nanoTime();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue())) {
            if (poll()) {
                progressed = System.nanoTime();
            } else if (System.nanoTime() - progressed > PATIENCE.toNanos()) {
                throw noAnswer();
            }
        }
    }

    private ServiceException noAnswer() {
        return new ServiceException("cannot read the topic " + topic + " to its end. Check the broker's health.");
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
