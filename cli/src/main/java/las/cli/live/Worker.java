package las.cli.live;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import las.schemas.Cluster;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.StringDeserializer;

/** One member of a consumer group. It takes its oldest record, sleeps in place of working on it, and commits. */
final class Worker {
    private static final Duration PER_RECORD = Duration.ofMillis(Math.round(1000 / Scenario.REAL_SPEED));
    private static final Duration IDLE_POLL = Duration.ofMillis(50);
    private static final Duration LEAVE = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final String name;
    private final Waits waits;
    private final CountDownLatch removed = new CountDownLatch(1);
    private final Queue<ConsumerRecord<String, String>> fetched =
            new PriorityQueue<>(Comparator.comparingInt(Worker::number));
    private final Map<TopicPartition, OffsetAndMetadata> uncommitted = new HashMap<>();

    /** {@code name} is that of the group and of its topic. */
    Worker(Cluster cluster, String name, Waits waits) {
        this.cluster = cluster;
        this.name = name;
        this.waits = waits;
    }

    /** It finishes the record in hand, and leaves the group. */
    void remove() {
        removed.countDown();
    }

    /** Returns once it has been removed. */
    void run(Duration startup) throws InterruptedException {
        if (removed.await(startup.toMillis(), TimeUnit.MILLISECONDS)) {
            return;
        }
        Consumer<String, String> consumer =
                new KafkaConsumer<>(settings(), new StringDeserializer(), new StringDeserializer());
        try {
            consumer.subscribe(List.of(name), new HandOver(consumer));
            while (removed.getCount() > 0) {
                consumer.poll(fetched.isEmpty() ? IDLE_POLL : Duration.ZERO).forEach(fetched::add);
                ConsumerRecord<String, String> record = fetched.poll();
                if (record != null) {
                    Thread.sleep(PER_RECORD.toMillis());
                    waits.served(number(record), System.currentTimeMillis() - record.timestamp());
                    uncommitted.put(
                            new TopicPartition(name, record.partition()), new OffsetAndMetadata(record.offset() + 1));
                }
                commit(consumer);
            }
        } finally {
            consumer.close(CloseOptions.timeout(LEAVE));
        }
    }

    private static int number(ConsumerRecord<String, String> record) {
        return Integer.parseInt(record.key());
    }

    /** A commit that a rebalance refuses is made again. */
    private void commit(Consumer<String, String> consumer) {
        if (!uncommitted.isEmpty()) {
            consumer.commitAsync(Map.copyOf(uncommitted), (offsets, failure) -> {
                if (failure == null) {
                    offsets.forEach(uncommitted::remove);
                }
            });
        }
    }

    /** The pool changes each second, so the group has to notice a change far sooner than by default. */
    private Map<String, Object> settings() {
        Map<String, Object> settings = cluster.kafkaSettings();
        settings.putAll(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                name,
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                CooperativeStickyAssignor.class.getName(),
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                100,
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                100,
                ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG,
                false));
        return settings;
    }

    /** Gives up partitions with what was done committed, and what was not left for their next owner. */
    private final class HandOver implements ConsumerRebalanceListener {
        private final Consumer<String, String> consumer;

        HandOver(Consumer<String, String> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            try {
                consumer.commitSync(Map.copyOf(uncommitted), LEAVE);
            } catch (RebalanceInProgressException | CommitFailedException | TimeoutException e) {
                // The next owner does those records again.
            }
            onPartitionsLost(partitions);
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> partitions) {
            uncommitted.keySet().removeAll(partitions);
            fetched.removeIf(record -> partitions.contains(new TopicPartition(name, record.partition())));
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {}
    }
}
