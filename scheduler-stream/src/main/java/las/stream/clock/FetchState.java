package las.stream.clock;

import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** What the consumer of a task's thread knows of its partitions. It changes only with a poll. */
public interface FetchState {
    Set<TopicPartition> assignment();

    /** Counts the polls. */
    long polls();

    /** Whether the latest poll brought as many records as a poll may, so that more are likely to wait. */
    boolean pollWasFull();

    /** The offset of the latest record that was handed to the task's buffer, or −1. */
    long lastFetched(TopicPartition partition);

    /** The next offset to fetch, which is past any transaction markers; −1 while it is not known. */
    long fetchPosition(TopicPartition partition);

    /** Whether the broker may hold more, going by its last answer. */
    boolean lags(TopicPartition partition);

    /** A task starts anew, with nothing fetched: its partitions are paused until it runs. */
    void forget(TopicPartition partition);
}
