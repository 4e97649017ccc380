package las.producer.watch.kafka;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import las.avro.WaitingWork;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.common.TopicPartition;

/**
 * The ages of the records that were waiting when their partition was first seen, for as long as they wait.
 *
 * <p>The broker's time index cuts them into bands of age: half a second wide for the youngest, and 15% of their age from
 * there on. A band is as old as its first record.
 */
final class StartingLag {
    /** The last band is open-ended, and starts at an age of about two weeks. A report holds up to 100 parts. */
    private static final int BANDS = 100;

    private static final long NARROWEST_MILLIS = 500;
    private static final double WIDTH_BY_AGE = 0.15;

    /** The first record of each partition with a timestamp at or after a time. */
    interface TimeIndex {
        Map<TopicPartition, ListOffsetsResultInfo> firstSince(Set<TopicPartition> partitions, long millis)
                throws ExecutionException, InterruptedException;
    }

    private record Span(int band, long sinceMillis, long from, long to) {}

    private final Map<TopicPartition, List<Span>> spans = new HashMap<>();

    /** Dates all that waits in {@code queues}. On a failure, nothing has changed. */
    void date(Map<TopicPartition, PartitionQueue> queues, long nowMillis, TimeIndex index)
            throws ExecutionException, InterruptedException {
        Map<TopicPartition, List<Span>> found = new HashMap<>();
        Map<TopicPartition, Long> datedFrom = new HashMap<>();
        queues.forEach((partition, queue) -> datedFrom.put(partition, queue.end()));
        long age = 0;
        for (int band = 0; band < BANDS; band++) {
            queues.forEach((partition, queue) ->
                    datedFrom.computeIfPresent(partition, (unused, from) -> from > queue.head() ? from : null));
            if (datedFrom.isEmpty()) {
                break;
            }
            age += Math.max(NARROWEST_MILLIS, (long) (age * WIDTH_BY_AGE));
            long since = band == BANDS - 1 ? 0 : Math.max(0, nowMillis - age);
            for (var first :
                    index.firstSince(Set.copyOf(datedFrom.keySet()), since).entrySet()) {
                long from = first.getValue().offset();
                long to = datedFrom.getOrDefault(first.getKey(), 0L);
                if (from >= 0 && from < to) {
                    found.computeIfAbsent(first.getKey(), unused -> new ArrayList<>())
                            .add(new Span(
                                    band, Math.min(nowMillis, first.getValue().timestamp()), from, to));
                    datedFrom.put(first.getKey(), from);
                }
            }
        }
        spans.putAll(found);
    }

    void forget(TopicPartition partition) {
        spans.remove(partition);
    }

    /** What is left of it in {@code queues}. A span that has been read does not come back with a rewind. */
    List<WaitingWork> waiting(Map<TopicPartition, PartitionQueue> queues) {
        spans.keySet().retainAll(queues.keySet());
        Map<Integer, WaitingWork> bands = new TreeMap<>();
        queues.forEach((partition, queue) -> {
            List<Span> left = spans.get(partition);
            if (left != null) {
                left.removeIf(span -> work(span, queue) <= 0);
                for (Span span : left) {
                    WaitingWork part = new WaitingWork(Instant.ofEpochMilli(span.sinceMillis()), work(span, queue));
                    bands.merge(span.band(), part, StartingLag::join);
                }
            }
        });
        return List.copyOf(bands.values());
    }

    private static double work(Span span, PartitionQueue queue) {
        return (double) (Math.min(span.to(), queue.end()) - Math.max(span.from(), queue.head()));
    }

    private static WaitingWork join(WaitingWork a, WaitingWork b) {
        return new WaitingWork(
                a.getSince().isBefore(b.getSince()) ? a.getSince() : b.getSince(), a.getWork() + b.getWork());
    }
}
