package las.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import las.schemas.Topics;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OffsetProgressTest {
    private static final Topics TOPICS = Topics.DEFAULT;
    private static final String ARRIVALS = TOPICS.arrivals();
    private static final String PREDICTIONS = TOPICS.predictions();

    /** A consumer whose polls the test spells out. */
    private static final class Fetches implements FetchState {
        final Map<String, Long> last = new HashMap<>();
        final Map<String, Long> positions = new HashMap<>();
        final Set<String> lagging = new HashSet<>();
        long polls;

        void poll(String topic, long lastRecord, long position, boolean more) {
            last.put(topic, lastRecord);
            positions.put(topic, position);
            lagging.remove(topic);
            if (more) {
                lagging.add(topic);
            }
            polls++;
        }

        @Override
        public long polls() {
            return polls;
        }

        @Override
        public Set<TopicPartition> assignment() {
            return Set.of();
        }

        @Override
        public boolean pollWasFull() {
            return !lagging.isEmpty();
        }

        @Override
        public long lastFetched(TopicPartition partition) {
            return last.getOrDefault(partition.topic(), -1L);
        }

        @Override
        public long fetchPosition(TopicPartition partition) {
            return positions.getOrDefault(partition.topic(), -1L);
        }

        @Override
        public boolean lags(TopicPartition partition) {
            return lagging.contains(partition.topic());
        }

        @Override
        public void forget(TopicPartition partition) {
            last.remove(partition.topic());
        }
    }

    private final Fetches consumer = new Fetches();
    private EndOffsets.Snapshot ends;
    private final OffsetProgress progress = new OffsetProgress(() -> ends, consumer, TOPICS, 0);

    private void brokerSays(long millis, String topic, long end) {
        Map<TopicPartition, Long> offsets = new HashMap<>();
        TOPICS.inputs().forEach(input -> offsets.put(new TopicPartition(input, 0), input.equals(topic) ? end : 0));
        ends = new EndOffsets.Snapshot(millis, offsets);
    }

    static List<String> inputs() {
        return TOPICS.inputs();
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void aTimeIsReachedOnceEveryRecordBeforeItIsHandledNotJustFetched(String topic) {
        assertThat(progress.readUpTo()).isEmpty();
        brokerSays(1_000, topic, 2);
        assertThat(progress.readUpTo()).isEmpty();
        consumer.poll(topic, 1, 2, false);
        progress.handled(topic, 0, 500);
        assertThat(progress.readUpTo()).isEmpty();
        progress.handled(topic, 1, 600);
        assertThat(progress.readUpTo()).hasValue(1_000);
        assertThat(progress.readUpTo()).as("each time is given once").isEmpty();
    }

    @Test
    void aTransactionMarkerAtTheEndIsPassedOnlyOnceTheConsumerHas() {
        brokerSays(1_000, ARRIVALS, 2);
        consumer.poll(ARRIVALS, 0, 1, true);
        progress.handled(ARRIVALS, 0, 500);
        assertThat(progress.readUpTo()).isEmpty();
        consumer.poll(ARRIVALS, 0, 2, false);
        assertThat(progress.readUpTo()).hasValue(1_000);
    }

    @Test
    void aTaskThatLagsReachesItsOldTargetAndNotTheNewest() {
        brokerSays(1_000, ARRIVALS, 10);
        assertThat(progress.readUpTo()).isEmpty();
        brokerSays(2_000, ARRIVALS, 20);
        progress.handled(ARRIVALS, 9, 900);
        assertThat(progress.readUpTo()).hasValue(1_000);
        assertThat(progress.readUpTo()).isEmpty();
    }

    @Test
    void aPartitionThatDidNotAnswerStopsTheClockUntilItDoes() {
        brokerSays(1_000, ARRIVALS, 0);
        ends.ends().remove(new TopicPartition(PREDICTIONS, 0));
        assertThat(progress.readUpTo()).isEmpty();
        brokerSays(2_000, ARRIVALS, 0);
        assertThat(progress.readUpTo()).hasValue(2_000);
    }

    @Test
    void aTaskThatStartsAnewDoesNotWaitForWhatItsForerunnerBuffered() {
        consumer.poll(ARRIVALS, 4, 5, false);
        brokerSays(1_000, ARRIVALS, 5);
        assertThat(new OffsetProgress(() -> ends, consumer, TOPICS, 0).readUpTo())
                .hasValue(1_000);
    }

    static List<String> sideInputs() {
        return List.of(PREDICTIONS, TOPICS.queueReports(), TOPICS.keySettings());
    }

    @ParameterizedTest
    @MethodSource("sideInputs")
    void anArrivalThatMayHaveOvertakenASideInputHoldsSchedulingUntilALaterOneIsRead(String side) {
        consumer.poll(side, -1, 0, true);
        progress.handled(ARRIVALS, 0, 500);
        assertThat(progress.awaitsSideInput()).isTrue();
        consumer.poll(side, 1, 2, true);
        progress.handled(side, 0, 500);
        assertThat(progress.awaitsSideInput()).isTrue();
        progress.handled(side, 1, 501);
        assertThat(progress.awaitsSideInput()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("sideInputs")
    void orUntilNoneIsLeft(String side) {
        consumer.poll(side, -1, 0, true);
        progress.handled(ARRIVALS, 0, 500);
        consumer.poll(side, 0, 1, false);
        assertThat(progress.awaitsSideInput()).as("one is still buffered").isTrue();
        progress.handled(side, 0, 100);
        assertThat(progress.awaitsSideInput()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("sideInputs")
    void anArrivalThatStreamsPickedOverABufferedSideInputOvertookNone(String side) {
        consumer.poll(side, 0, 1, true);
        progress.handled(ARRIVALS, 0, 500);
        assertThat(progress.awaitsSideInput()).isFalse();
    }
}
