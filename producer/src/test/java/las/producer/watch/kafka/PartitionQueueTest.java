package las.producer.watch.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

/** The cases that a single broker cannot be made to show. The others are tested against one. */
class PartitionQueueTest {
    private static Offsets offsets(long end, long committed) {
        return new Offsets(Uuid.ONE_UUID, 0, end, committed);
    }

    @Test
    void aLogThatIsCutBackGivesNoNegativeArrivalsAndForgetsWhatItSkipped() {
        PartitionQueue queue = new PartitionQueue(offsets(100, 90), OffsetReset.EARLIEST);
        queue.skipTo(100, false);

        assertThat(queue.update(offsets(95, 90))).isZero();
        assertThat(queue.update(offsets(99, 90))).isEqualTo(4);
        assertThat(queue.depth()).isEqualTo(9);
    }

    @Test
    void aGroupThatIsMovingOrStandsAtARecordIsNotLookedAt() {
        PartitionQueue queue = new PartitionQueue(offsets(100, 10), OffsetReset.EARLIEST);
        queue.update(offsets(100, 20));
        assertThat(queue.needsLook()).isFalse();

        queue.update(offsets(100, 20));
        assertThat(queue.needsLook()).isTrue();

        queue.skipTo(21, true);
        queue.update(offsets(110, 20));
        assertThat(queue.needsLook()).isFalse();
        assertThat(queue.depth()).isEqualTo(89);
    }
}
