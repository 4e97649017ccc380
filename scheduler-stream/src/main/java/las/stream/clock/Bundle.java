package las.stream.clock;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of one partition that pass through Kafka Streams as one, since its queues and metrics take as long
 * for a record as our work on it. They ride in a header of that <em>carrier</em>. No record from a topic can pass for one,
 * as its headers are never of this class.
 *
 * <p>A carrier has the offset of its first record, which Streams commits while the carrier waits, so none is skipped. It has
 * the latest of their timestamps, so no record overtakes one of another topic that was sent before it.
 */
public final class Bundle implements Header {
    /** More would gain little, and Streams can commit and look at the clock only between carriers. */
    private static final int MOST_RECORDS = 32;

    private static final String NAME = "las.bundle";

    private final List<ConsumerRecord<byte[], byte[]>> records;

    private Bundle(List<ConsumerRecord<byte[], byte[]>> records) {
        this.records = records;
    }

    /**
     * The same poll, with the records of {@code topics} in carriers. A partition's stay apart if its task got records of another
     * topic too, since Streams must merge those one by one, in the order of their sending.
     */
    public static ConsumerRecords<byte[], byte[]> pack(ConsumerRecords<byte[], byte[]> polled, Set<String> topics) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> packed = new HashMap<>();
        Set<TopicPartition> partitions = polled.partitions();
        Map<Integer, Integer> topicsOfTask = new HashMap<>();
        partitions.forEach(partition -> topicsOfTask.merge(partition.partition(), 1, Integer::sum));
        for (TopicPartition partition : partitions) {
            boolean alone = topicsOfTask.getOrDefault(partition.partition(), 0) == 1;
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            packed.put(partition, alone && topics.contains(partition.topic()) ? carriers(records) : records);
        }
        return new ConsumerRecords<>(packed, polled.nextOffsets());
    }

    private static List<ConsumerRecord<byte[], byte[]>> carriers(List<ConsumerRecord<byte[], byte[]>> records) {
        List<ConsumerRecord<byte[], byte[]>> carriers = new ArrayList<>();
        for (int from = 0; from < records.size(); from += MOST_RECORDS) {
            carriers.add(new Bundle(records.subList(from, Math.min(from + MOST_RECORDS, records.size()))).carrier());
        }
        return carriers;
    }

    private ConsumerRecord<byte[], byte[]> carrier() {
        ConsumerRecord<byte[], byte[]> first = records.get(0);
        long latest = first.timestamp();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            latest = Math.max(latest, record.timestamp());
        }
        return new ConsumerRecord<>(
                first.topic(),
                first.partition(),
                first.offset(),
                latest,
                first.timestampType(),
                ConsumerRecord.NULL_SIZE,
                ConsumerRecord.NULL_SIZE,
                null,
                null,
                new RecordHeaders(new Header[] {this}),
                first.leaderEpoch());
    }

    /** The records that ride in {@code headers}, or null if those are an ordinary record's. */
    public static @Nullable List<ConsumerRecord<byte[], byte[]>> recordsIn(Headers headers) {
        return headers.lastHeader(NAME) instanceof Bundle bundle ? bundle.records : null;
    }

    @Override
    public String key() {
        return NAME;
    }

    @Override
    public byte[] value() {
        return new byte[0];
    }
}
