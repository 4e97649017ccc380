package las.stream.clock;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import las.core.internal.text.Printable;
import las.schemas.Warnings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeProducersOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the input topics for transactions that stay open. What one has written may still be committed, so a partition's
 * clock cannot pass it. The watch has a thread and a connection of its own, so no step waits for its questions.
 */
public final class OpenTransactions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(OpenTransactions.class);

    /** An actuator's usual patience. A shorter transaction sends no key to its fallback. */
    private static final Duration TOO_LONG = Duration.ofSeconds(5);

    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final int TIMEOUT_MILLIS = 3_000;
    private static final int MOST_NAMED = 10;

    /** A transaction that starts at {@code offset} has hidden records for {@code millis}. */
    private record Hold(long offset, long millis, String warning) {}

    private final Admin admin;
    private final List<TopicPartition> partitions;
    private final Map<TopicPartition, StableLag> lags = new HashMap<>();
    private final Map<TopicPartition, Hold> holds = new ConcurrentHashMap<>();
    private final Warnings warnings = new Warnings();
    private final Thread thread = new Thread(this::run, "las-transactions");

    /** The held partitions that the log has told of. */
    private final Set<TopicPartition> logged = new HashSet<>();

    /** It closes {@code admin} when it is closed. */
    public OpenTransactions(Admin admin, List<String> topics, int partitionsEach) {
        this.admin = admin;
        partitions = EndOffsets.partitionsOf(topics, partitionsEach);
        thread.setDaemon(true);
        thread.start();
    }

    public List<TopicPartition> partitions() {
        return partitions;
    }

    /** For how long a transaction has held the partition up; 0 while that is no longer than is healthy. */
    public double seconds(TopicPartition partition) {
        Hold hold = holds.get(partition);
        return hold == null ? 0 : hold.millis() / 1000.0;
    }

    /** Whole sentences for the first few partitions that are held up. They stay the same while the transaction does. */
    public List<String> warnings() {
        return holds.values().stream()
                .map(Hold::warning)
                .sorted()
                .limit(MOST_NAMED)
                .toList();
    }

    private void run() {
        try {
            while (true) {
                Map<TopicPartition, Long> ends = ask(IsolationLevel.READ_UNCOMMITTED);
                long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
                for (Map.Entry<TopicPartition, Long> stable :
                        ask(IsolationLevel.READ_COMMITTED).entrySet()) {
                    Long end = ends.get(stable.getKey());
                    if (end != null) {
                        StableLag lag = lags.computeIfAbsent(stable.getKey(), unused -> new StableLag());
                        note(stable.getKey(), stable.getValue(), lag.look(millis, end, stable.getValue()));
                    }
                }
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException e) {
            // Closed.
        }
    }

    private Map<TopicPartition, Long> ask(IsolationLevel level) throws InterruptedException {
        return EndOffsets.ask(admin, partitions, level);
    }

    private void note(TopicPartition partition, long offset, long lagMillis) throws InterruptedException {
        if (lagMillis < TOO_LONG.toMillis()) {
            holds.remove(partition);
            if (logged.remove(partition)) {
                LOG.warn("The transaction on {}, has ended, and holds up no command any more.", nameOf(partition));
            }
            return;
        }
        Hold before = holds.get(partition);
        String warning = before != null && before.offset() == offset ? before.warning() : warning(partition, offset);
        holds.put(partition, new Hold(offset, lagMillis, warning));
        warnings.warn("open", partition.toString(), () -> {
            logged.add(partition);
            return warning;
        });
    }

    private String warning(TopicPartition partition, long offset) throws InterruptedException {
        return "A transaction on " + nameOf(partition) + ", has been open for over " + TOO_LONG.toSeconds()
                + " s (from offset " + offset + ownerOf(partition, offset)
                + "). It holds up the commands of the keys in"
                + " that partition, so their actuators may fall back. Have its producer commit or abort, or restart that;"
                + " else the broker aborts it after its transaction.timeout.ms.";
    }

    /** The producer's id needs Read on the topic. The broker lists only the transactional ids that we may Describe. */
    private String ownerOf(TopicPartition partition, long offset) throws InterruptedException {
        StringBuilder owner = new StringBuilder();
        try {
            List<Long> producers = admin
                    .describeProducers(List.of(partition), new DescribeProducersOptions().timeoutMs(TIMEOUT_MILLIS))
                    .partitionResult(partition)
                    .get()
                    .activeProducers()
                    .stream()
                    .filter(producer -> producer.currentTransactionStartOffset().orElse(-1) == offset)
                    .map(ProducerState::producerId)
                    .toList();
            if (!producers.isEmpty()) {
                owner.append(", producer id ").append(producers.get(0));
                ListTransactionsOptions itsOwn = new ListTransactionsOptions()
                        .filterProducerIds(producers)
                        .timeoutMs(TIMEOUT_MILLIS);
                for (TransactionListing listed :
                        admin.listTransactions(itsOwn).all().get()) {
                    owner.append(", transactional id \"" + Printable.of(listed.transactionalId()) + "\"");
                }
            }
        } catch (ExecutionException e) {
            LOG.debug("Cannot tell whose transaction is open on {}", partition, e);
        }
        return owner.toString();
    }

    private static String nameOf(TopicPartition partition) {
        return partition.topic() + ", partition " + partition.partition();
    }

    @Override
    public void close() {
        thread.interrupt();
        admin.close(Duration.ZERO);
    }
}
