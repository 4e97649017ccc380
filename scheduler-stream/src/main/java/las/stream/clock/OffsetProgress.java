package las.stream.clock;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import las.schemas.Topics;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * {@link ReadProgress} by offsets. A task has read up to a time once it has passed the end offsets that the broker gave
 * after that time.
 *
 * <p>Streams hands out the oldest of the records that it has buffered. So an arrival can overtake a prediction, a
 * queue report or a change of settings only while that topic's buffer is empty and the broker has more.
 */
public final class OffsetProgress implements ReadProgress {
    private static final long NONE = Long.MIN_VALUE;

    private final Supplier<EndOffsets.@Nullable Snapshot> ends;
    private final FetchState consumer;
    private final List<String> topics;
    private final List<TopicPartition> partitions;
    private final long[] handled;
    private final SideInput[] sides;

    /** The latest offset of each input that was fetched, as of the poll {@link #fetchedPoll}. */
    private final long[] fetched;

    private long fetchedPoll = NONE;
    private long pollAtLastTick = NONE;

    /** It is kept until it is reached: a task that lags would never reach the newest one. */
    private EndOffsets.@Nullable Snapshot target;

    private long reachedMillis = NONE;

    public OffsetProgress(
            Supplier<EndOffsets.@Nullable Snapshot> ends, FetchState consumer, Topics names, int partition) {
        this.ends = ends;
        this.consumer = consumer;
        topics = names.inputs();
        sides = new SideInput[] {
            new SideInput(names.predictions()), new SideInput(names.queueReports()), new SideInput(names.keySettings())
        };
        partitions = topics.stream()
                .map(topic -> new TopicPartition(topic, partition))
                .toList();
        partitions.forEach(consumer::forget);
        handled = topics.stream().mapToLong(topic -> -1).toArray();
        fetched = new long[handled.length];
    }

    @Override
    public void handled(String topic, long offset, long sentMillis) {
        int input = topics.indexOf(topic);
        handled[input] = offset;
        boolean closesSteps = true;
        for (SideInput side : sides) {
            closesSteps &= side.input != input;
        }
        for (SideInput side : sides) {
            if (closesSteps) {
                side.arrivalHandled(sentMillis);
            } else if (side.input == input && sentMillis > side.overtakenMillis) {
                side.overtakenMillis = NONE;
            }
        }
    }

    @Override
    public boolean awaitsSideInput() {
        for (SideInput side : sides) {
            if (side.isAwaited()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int partitionsOfThread() {
        return consumer.assignment().size() / topics.size();
    }

    /** Streams polls again only once it has handed out all that it has buffered. */
    @Override
    public boolean inputWaits() {
        boolean polled = consumer.polls() != pollAtLastTick;
        pollAtLastTick = consumer.polls();
        return !polled || consumer.pollWasFull();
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
            if (handled[i] < end - 1 && (isBuffered(i) || consumer.fetchPosition(partitions.get(i)) < end)) {
                return OptionalLong.empty();
            }
        }
        target = null;
        reachedMillis = next.millis();
        return OptionalLong.of(reachedMillis);
    }

    /** Whether a record of this input waits in the task's buffer. */
    private boolean isBuffered(int input) {
        if (fetchedPoll != consumer.polls()) {
            fetchedPoll = consumer.polls();
            Arrays.setAll(fetched, i -> consumer.lastFetched(partitions.get(i)));
        }
        return handled[input] < fetched[input];
    }

    /** A topic whose records close no step, and that a step must have read before it is scheduled. */
    private final class SideInput {
        final int input;

        /** When the latest arrival was sent that may have overtaken a record of this topic. */
        long overtakenMillis = NONE;

        private long lagPoll = NONE;
        private boolean lags;

        SideInput(String topic) {
            input = topics.indexOf(topic);
        }

        void arrivalHandled(long sentMillis) {
            if (lags() && !isBuffered(input)) {
                overtakenMillis = Math.max(overtakenMillis, sentMillis);
            }
        }

        boolean isAwaited() {
            if (overtakenMillis != NONE && !lags() && !isBuffered(input)) {
                overtakenMillis = NONE;
            }
            return overtakenMillis != NONE;
        }

        private boolean lags() {
            if (lagPoll != consumer.polls()) {
                lagPoll = consumer.polls();
                lags = consumer.lags(partitions.get(input));
            }
            return lags;
        }
    }
}
