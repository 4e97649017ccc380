package las.producer.watch.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import las.schemas.Cluster;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds the first real record of each queue, by reading it in no group. Without this, a transaction marker after the last
 * record would be a depth of 1 for ever.
 */
final class HeadReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(10);

    private final Consumer<String, byte[]> consumer;

    HeadReader(Cluster watched) {
        consumer = watched.consumer(Map.of(
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                16 << 10,
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                10,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "none"));
    }

    /** Moves each head as far as {@code patience} allows. A later call goes on from there. */
    void advance(Map<TopicPartition, PartitionQueue> queues, Duration patience) {
        long started = System.nanoTime();
        Map<TopicPartition, PartitionQueue> open = new HashMap<>(queues);
        consumer.assign(queues.keySet());
        try {
            queues.forEach((partition, queue) -> consumer.seek(partition, queue.head()));
            // These ends stop at an open transaction, whose records go on counting as waiting.
            Map<TopicPartition, Long> readable = consumer.endOffsets(queues.keySet(), patience);
            while (!open.isEmpty() && System.nanoTime() - started < patience.toNanos()) {
                ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
                Set<TopicPartition> done = new HashSet<>();
                open.forEach((partition, queue) -> {
                    boolean found = records.partitions().contains(partition);
                    queue.skipTo(
                            found ? records.records(partition).get(0).offset() : consumer.position(partition, patience),
                            found);
                    if (found || queue.head() >= Math.min(queue.end(), readable.getOrDefault(partition, 0L))) {
                        done.add(partition);
                    }
                });
                consumer.pause(done);
                open.keySet().removeAll(done);
            }
        } finally {
            consumer.assign(List.of());
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
