package las.stream.clock;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the broker where the input partitions end, each time a step closes and every few seconds between. A consumer's
 * own idea of its lag will not do: it stays at 0 all through a broker outage.
 */
public final class EndOffsets implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EndOffsets.class);
    private static final int PROBE_MILLIS = 3_000;
    private static final int RETRY_MILLIS = 200;

    /** Every record written before {@code millis} lies before these offsets. A partition that did not answer is absent. */
    public record Snapshot(long millis, Map<TopicPartition, Long> ends) {}

    private final Admin admin;
    private final Timing timing;
    private final List<TopicPartition> wanted;
    private final Thread thread = new Thread(this::run, "las-end-offsets");
    private volatile @Nullable Snapshot latest;
    private volatile boolean reachable = true;

    public EndOffsets(Admin admin, List<String> topics, int partitions, Timing timing) {
        this.admin = admin;
        this.timing = timing;
        wanted = partitionsOf(topics, partitions);
        thread.setDaemon(true);
        thread.start();
    }

    @Nullable
    public Snapshot latest() {
        return latest;
    }

    public boolean brokerAnswers() {
        return reachable;
    }

    private void run() {
        try {
            while (true) {
                long asked = System.currentTimeMillis();
                Map<TopicPartition, Long> ends = ask(admin, wanted, IsolationLevel.READ_UNCOMMITTED);
                latest = new Snapshot(asked, ends);
                if (reachable != (ends.size() == wanted.size())) {
                    reachable = !reachable;
                    LOG.warn(
                            reachable
                                    ? "The broker answers again."
                                    : "The broker does not answer; live steps stay open.");
                }
                long next = Math.min(
                        timing.closeMillis(timing.openAt(asked)), asked + (reachable ? PROBE_MILLIS : RETRY_MILLIS));
                Thread.sleep(Math.max(0, Math.min(PROBE_MILLIS, next - System.currentTimeMillis())));
            }
        } catch (InterruptedException e) {
            // Closed.
        }
    }

    static List<TopicPartition> partitionsOf(List<String> topics, int partitions) {
        return topics.stream()
                .flatMap(topic -> IntStream.range(0, partitions).mapToObj(number -> new TopicPartition(topic, number)))
                .toList();
    }

    /** Where each partition that answers ends, for a reader at {@code level}. */
    static Map<TopicPartition, Long> ask(Admin admin, List<TopicPartition> wanted, IsolationLevel level)
            throws InterruptedException {
        var answers = admin.listOffsets(
                wanted.stream().collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest())),
                new ListOffsetsOptions(level).timeoutMs(PROBE_MILLIS));
        Map<TopicPartition, Long> ends = new HashMap<>();
        for (TopicPartition partition : wanted) {
            try {
                ends.put(partition, answers.partitionResult(partition).get().offset());
            } catch (ExecutionException e) {
                LOG.debug("No end offset for {}", partition, e);
            }
        }
        return ends;
    }

    @Override
    public void close() {
        thread.interrupt();
        admin.close(Duration.ZERO);
    }
}
