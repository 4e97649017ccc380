package las.actuator;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/**
 * Hands out the committed records of partitions from their end backwards. Kafka reads only forwards, so it takes a chunk of
 * each at a time, and the chunks grow.
 */
final class BackwardReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(6);
    private static final Duration POLL = Duration.ofMillis(50);

    // The offsets of one round, in all partitions together.
    private static final long FIRST_ROUND = 4_000;
    private static final long LARGEST_ROUND = 100_000;

    interface Visitor {
        /** Takes a partition's next chunk, newest first, and returns whether it wants the one before that. */
        boolean visit(TopicPartition partition, List<ConsumerRecord<String, byte[]>> chunk, long offsetsRead);
    }

    private final Consumer<String, byte[]> consumer;

    BackwardReader(Cluster cluster) {
        consumer = cluster.consumer(Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                5,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                10_000));
    }

    /** Returns false if {@code visitor} still wanted more after {@code mostOffsets}. */
    boolean read(Collection<TopicPartition> partitions, long mostOffsets, Visitor visitor) {
        try {
            consumer.assign(partitions);
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
            Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions, PATIENCE));
            long read = 0;
            for (long round = FIRST_ROUND; !ends.isEmpty() && read < mostOffsets; ) {
                Map<TopicPartition, Long> froms = new HashMap<>();
                for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
                    long start = starts.getOrDefault(end.getKey(), 0L);
                    long from = Math.max(start, end.getValue() - Math.max(1, round / ends.size()));
                    froms.put(end.getKey(), from);
                    read += end.getValue() - from;
                }
                Map<TopicPartition, List<ConsumerRecord<String, byte[]>>> chunks = fetch(froms, ends);
                ends.clear();
                for (Map.Entry<TopicPartition, Long> from : froms.entrySet()) {
                    if (visitor.visit(from.getKey(), chunks.getOrDefault(from.getKey(), List.of()), read)
                            && from.getValue() > starts.getOrDefault(from.getKey(), 0L)) {
                        ends.put(from.getKey(), from.getValue());
                    }
                }
                round = Math.min(LARGEST_ROUND, 3 * round);
            }
            return ends.isEmpty();
        } catch (TimeoutException e) {
            throw noAnswer();
        } catch (TopicAuthorizationException e) {
            throw Refusals.of(AclOperation.READ, e);
        }
    }

    private Map<TopicPartition, List<ConsumerRecord<String, byte[]>>> fetch(
            Map<TopicPartition, Long> froms, Map<TopicPartition, Long> ends) {
        Map<TopicPartition, List<ConsumerRecord<String, byte[]>>> chunks = new HashMap<>();
        Map<TopicPartition, Long> open = new HashMap<>(ends);
        froms.forEach(consumer::seek);
        long positions = -1;
        long progressed = System.nanoTime();
        while (true) {
            open.entrySet().removeIf(end -> consumer.position(end.getKey(), PATIENCE) >= end.getValue());
            consumer.pause(consumer.assignment());
            if (open.isEmpty()) {
                chunks.values().forEach(Collections::reverse);
                return chunks;
            }
            long now = open.keySet().stream().mapToLong(consumer::position).sum();
            if (now != positions) {
                positions = now;
                progressed = System.nanoTime();
            } else if (System.nanoTime() - progressed > PATIENCE.toNanos()) {
                throw noAnswer();
            }
            consumer.resume(open.keySet());
            var fetched = consumer.poll(POLL);
            open.forEach((partition, end) -> fetched.records(partition).stream()
                    .filter(record -> record.offset() < end)
                    .forEach(chunks.computeIfAbsent(partition, unused -> new ArrayList<>())::add));
        }
    }

    private static ServiceException noAnswer() {
        return new ServiceException("the broker does not hand over the commands. Check its health.");
    }

    @Override
    public void close() {
        CommandReader.closeAtOnce(consumer);
    }
}
