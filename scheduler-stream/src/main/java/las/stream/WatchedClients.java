package las.stream;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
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
 * Processor API shows only the offsets of records, and a partition may end in transaction markers.
 */
final class WatchedClients implements KafkaClientSupplier {
    private static final ThreadLocal<@Nullable WatchedConsumer> POLLING = new ThreadLocal<>();

    static final class WatchedConsumer extends KafkaConsumer<byte[], byte[]> {
        private final Map<TopicPartition, Long> lastFetched = new HashMap<>();
        private long polls;

        WatchedConsumer(Map<String, Object> config) {
            super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }

        @Override
        public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
            POLLING.set(this);
            ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
            for (TopicPartition partition : records.partitions()) {
                List<ConsumerRecord<byte[], byte[]>> fetched = records.records(partition);
                lastFetched.put(partition, fetched.get(fetched.size() - 1).offset());
            }
            polls++;
            return records;
        }

        /** A task starts anew, with nothing fetched: its partitions are paused until it runs. */
        void forget(TopicPartition partition) {
            lastFetched.remove(partition);
        }

        /** Counts the polls. What this consumer knows changes only with one. */
        long polls() {
            return polls;
        }

        /** Whether a record after the one at {@code handled} waits in the task's buffer. */
        boolean hasBuffered(TopicPartition partition, long handled) {
            return handled < lastFetched.getOrDefault(partition, -1L);
        }

        /** Whether the broker may hold more, going by its last answer. */
        boolean lags(TopicPartition partition) {
            try {
                return currentLag(partition).orElse(1) > 0;
            } catch (IllegalStateException e) {
                return true;
            }
        }

        /** Whether no record before {@code end} is left, in the broker or in a buffer, after the one at {@code handled}. */
        boolean nothingBetween(TopicPartition partition, long handled, long end) {
            try {
                return !hasBuffered(partition, handled) && position(partition, Duration.ZERO) >= end;
            } catch (TimeoutException | IllegalStateException e) {
                return false;
            }
        }
    }

    /** The main consumer of the calling stream thread. */
    static WatchedConsumer ofThisThread() {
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
        return new WatchedConsumer(config);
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
