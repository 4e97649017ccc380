package las.stream;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A task has read up to a time once it has passed the end offsets that the broker gave after that time. */
final class OffsetProgress implements ReadProgress {
    private final Supplier<EndOffsets.@Nullable Snapshot> ends;
    private final WatchedClients.WatchedConsumer consumer = WatchedClients.ofThisThread();
    private final List<String> topics;
    private final List<TopicPartition> partitions;
    private final long[] handled;

    /** It is kept until it is reached: a task that lags would never reach the newest one. */
    private EndOffsets.@Nullable Snapshot target;

    private long reachedMillis = Long.MIN_VALUE;

    OffsetProgress(Supplier<EndOffsets.@Nullable Snapshot> ends, List<String> topics, int partition) {
        this.ends = ends;
        this.topics = topics;
        partitions = topics.stream()
                .map(topic -> new TopicPartition(topic, partition))
                .toList();
        partitions.forEach(consumer::forget);
        handled = topics.stream().mapToLong(topic -> -1).toArray();
    }

    @Override
    public void handled(String topic, long offset) {
        handled[topics.indexOf(topic)] = offset;
    }

    @Override
    public OptionalLong readUpTo() {
        EndOffsets.Snapshot next = target == null ? ends.get() : target;
        if (next == null
                || next.millis() == reachedMillis
                || !next.ends().keySet().containsAll(partitions)) {
            return OptionalLong.empty();
        }
        target = next;
        for (int i = 0; i < handled.length; i++) {
            long end = next.ends().getOrDefault(partitions.get(i), 0L);
            if (handled[i] < end - 1 && !consumer.nothingBetween(partitions.get(i), handled[i], end)) {
                return OptionalLong.empty();
            }
        }
        target = null;
        reachedMillis = next.millis();
        return OptionalLong.of(reachedMillis);
    }
}
