package las.stream.service;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when the restore of a changelog partition makes no headway, which Kafka Streams waits out in silence. */
final class RestoreWatch implements StateRestoreListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RestoreWatch.class);

    /** Longer than a crashed instance's transaction stays open on a broker with default settings. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private record Progress(long offset, long end, long sinceNanos) {}

    private final LongSupplier nanos;
    private final Map<TopicPartition, Progress> restoring = new ConcurrentHashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "las-restore-watch");
        thread.setDaemon(true);
        return thread;
    });

    RestoreWatch(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** Logs the warnings, again and again while they hold. */
    void start() {
        long period = PATIENCE.toSeconds() / 2;
        var unused =
                timer.scheduleWithFixedDelay(() -> warnings().forEach(LOG::warn), period, period, TimeUnit.SECONDS);
    }

    /** Forgets every restore, including those of a thread that died before it could report their end. */
    void allDone() {
        restoring.clear();
    }

    /** Whole sentences, one warning for each partition that stands still. */
    List<String> warnings() {
        long now = nanos.getAsLong();
        return restoring.entrySet().stream()
                .filter(entry -> now - entry.getValue().sinceNanos() > PATIENCE.toNanos())
                .map(entry -> warning(entry.getKey(), entry.getValue()))
                .sorted()
                .toList();
    }

    private static String warning(TopicPartition partition, Progress progress) {
        return "Restoring state from " + partition.topic() + ", partition " + partition.partition()
                + ", has stood at offset " + progress.offset() + " of " + progress.end() + " for over "
                + PATIENCE.toSeconds()
                + " s, and its keys get no commands. Check that the broker serves that partition,"
                + " and look for a transaction that hangs there with `kafka-transactions.sh find-hanging`.";
    }

    @Override
    public void onRestoreStart(TopicPartition partition, String store, long from, long end) {
        restoring.put(partition, new Progress(from, end, nanos.getAsLong()));
    }

    @Override
    public void onBatchRestored(TopicPartition partition, String store, long offset, long records) {
        if (records > 0) {
            restoring.computeIfPresent(
                    partition, (unused, before) -> new Progress(offset, before.end(), nanos.getAsLong()));
        }
    }

    @Override
    public void onRestoreEnd(TopicPartition partition, String store, long records) {
        restoring.remove(partition);
    }

    @Override
    public void onRestoreSuspended(TopicPartition partition, String store, long records) {
        restoring.remove(partition);
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
