package las.stream.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class RestoreWatchTest {
    private final AtomicLong nanos = new AtomicLong();

    @Test
    void onlyARestoreThatStandsStillIsReported() {
        try (RestoreWatch watch = new RestoreWatch(nanos::get)) {
            for (int number = 0; number < 4; number++) {
                watch.onRestoreStart(partition(number), "store", 0, 24);
            }
            watch.onBatchRestored(partition(0), "store", 20, 9);
            pass(29);
            assertThat(watch.warnings()).isEmpty();

            watch.onBatchRestored(partition(1), "store", 5, 5);
            watch.onRestoreEnd(partition(2), "store", 24);
            watch.onRestoreSuspended(partition(3), "store", 0);
            pass(2);

            assertThat(watch.warnings())
                    .singleElement()
                    .asString()
                    .contains("changelog, partition 0", "offset 20 of 24", "find-hanging");
            watch.allDone();
            assertThat(watch.warnings()).isEmpty();
        }
    }

    private void pass(int seconds) {
        nanos.addAndGet(Duration.ofSeconds(seconds).toNanos());
    }

    private static TopicPartition partition(int number) {
        return new TopicPartition("changelog", number);
    }
}
