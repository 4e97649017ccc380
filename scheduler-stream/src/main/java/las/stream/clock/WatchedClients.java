package las.stream.clock;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The usual clients, with a main consumer that a processor on the same thread can ask how far it has fetched. The
 * Processor API shows only the offsets of records, and a partition may end in transaction markers. It hands the
 * records of the {@code bundled} topics on in {@link Bundle}s.
 */
public final class WatchedClients implements KafkaClientSupplier {
    private static final ThreadLocal<@Nullable WatchedConsumer> POLLING = new ThreadLocal<>();

    /** Records this slow gain nothing from bundles, and in them would be read far ahead of their steps. */
    private static final Duration SLOW_POLL = Duration.ofSeconds(1);

    private final Set<String> bundled;

    public WatchedClients(Set<String> bundled) {
        this.bundled = bundled;
    }

    private static final class WatchedConsumer extends KafkaConsumer<byte[], byte[]> implements FetchState {
        private final Map<TopicPartition, Long> lastFetched = new HashMap<>();
        private final Set<String> bundled;
        private final int mostRecords;
        private long polls;
        private long polledNanos = System.nanoTime();
        private boolean pollWasFull;

        WatchedConsumer(Map<String, Object> config, Set<String> bundled) {
            super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
            this.bundled = bundled;
            mostRecords = Integer.parseInt(String.valueOf(config.getOrDefault(
                            ConsumerConfig.MAX_POLL_RECORDS_CONFIG, ConsumerConfig.DEFAULT_MAX_POLL_RECORDS))
                    .strip());
        }

        @Override
        public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
            POLLING.set(this);
            boolean quick = System.nanoTime() - polledNanos < SLOW_POLL.toNanos();
            ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
            for (TopicPartition partition : records.partitions()) {
                List<ConsumerRecord<byte[], byte[]>> fetched = records.records(partition);
                lastFetched.put(partition, fetched.get(fetched.size() - 1).offset());
            }
            polls++;
            pollWasFull = records.count() >= mostRecords;
            polledNanos = System.nanoTime();
            return quick ? Bundle.pack(records, bundled) : records;
        }

        @Override
        public long polls() {
            return polls;
        }

        @Override
        public boolean pollWasFull() {
            return pollWasFull;
        }

        @Override
        public long lastFetched(TopicPartition partition) {
            return lastFetched.getOrDefault(partition, -1L);
        }

        @Override
        public long fetchPosition(TopicPartition partition) {
            try {
                return position(partition, Duration.ZERO);
            } catch (TimeoutException | IllegalStateException e) {
                return -1;
            }
        }

        @Override
        public boolean lags(TopicPartition partition) {
            try {
                return currentLag(partition).orElse(1) > 0;
            } catch (IllegalStateException e) {
                return true;
            }
        }

        @Override
        public void forget(TopicPartition partition) {
            lastFetched.remove(partition);
        }
    }

    /** The main consumer of the calling stream thread. */
    public static FetchState ofThisThread() {
        return Objects.requireNonNull(POLLING.get(), "not on a stream thread");
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
        return Admin.create(config);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return new WatchedConsumer(config, bundled);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }
}
