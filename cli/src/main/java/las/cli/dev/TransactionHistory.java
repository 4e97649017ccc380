package las.cli.dev;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;
import org.apache.kafka.server.storage.log.FetchIsolation;
import org.apache.kafka.storage.internals.log.LogManager;
import org.apache.kafka.storage.internals.log.UnifiedLog;

/**
 * What the coordinator's log says of transactions that are open in a partition. The last entry that names the producer
 * and the partition counts. If that is a decision to commit or abort, and the coordinator has moved on since, it will
 * send no more markers.
 */
final class TransactionHistory {
    private static final int READ_BYTES = 1 << 20;

    /** A transaction with no marker in {@code partition}. {@code coordinatorEpoch} is that of its producer's last one. */
    record Open(TopicPartition partition, long producerId, long firstOffset, int coordinatorEpoch) {}

    private final List<Open> open;
    private final Set<Open> mentioned = new HashSet<>();
    private final Map<Open, TxnMarkerEntry> ended = new HashMap<>();
    private final Map<ByteBuffer, Map<Open, TxnMarkerEntry>> decidedByTransactionalId = new HashMap<>();

    TransactionHistory(List<Open> open, LogManager logs) throws IOException {
        this.open = open;
        for (UnifiedLog log : logs.allLogs()) {
            if (log.topicPartition().topic().equals(Topic.TRANSACTION_STATE_TOPIC_NAME)) {
                read(log);
            }
        }
    }

    /** False when the entries are gone, as they are once the log has been compacted. */
    boolean mentions(Open transaction) {
        return mentioned.contains(transaction);
    }

    /** The transactions that the coordinator is done with, each with the marker that it should have. */
    Map<Open, TxnMarkerEntry> ended() {
        return ended;
    }

    private void read(UnifiedLog log) throws IOException {
        long next = log.logStartOffset();
        long before;
        do {
            before = next;
            for (RecordBatch batch : log.read(next, READ_BYTES, FetchIsolation.LOG_END, true)
                    .records
                    .batches()) {
                batch.forEach(this::add);
                next = batch.nextOffset();
            }
        } while (next > before);
    }

    private void add(Record entry) {
        ByteBuffer id = ByteBuffer.wrap(Utils.toArray(entry.key()));
        Map<Open, TxnMarkerEntry> earlier = decidedByTransactionalId.remove(id);
        if (earlier != null) {
            ended.putAll(earlier);
        }
        if (!entry.hasValue()) {
            return;
        }
        ByteBuffer bytes = entry.value();
        short version = bytes.getShort();
        TransactionLogValue value = new TransactionLogValue(new ByteBufferAccessor(bytes), version);
        boolean commit = value.transactionStatus() == TransactionState.PREPARE_COMMIT.id();
        boolean abort = value.transactionStatus() == TransactionState.PREPARE_ABORT.id();
        for (Open transaction : open) {
            if (names(value, transaction)) {
                mentioned.add(transaction);
                ended.remove(transaction);
                if (commit || abort) {
                    decidedByTransactionalId
                            .computeIfAbsent(id, unused -> new HashMap<>())
                            .put(transaction, marker(transaction, value, commit));
                }
            }
        }
    }

    private static boolean names(TransactionLogValue value, Open transaction) {
        TopicPartition partition = transaction.partition();
        return value.producerId() == transaction.producerId()
                && value.transactionPartitions() != null
                && value.transactionPartitions().stream()
                        .anyMatch(named -> named.topic().equals(partition.topic())
                                && named.partitionIds().contains(partition.partition()));
    }

    private static TxnMarkerEntry marker(Open transaction, TransactionLogValue decision, boolean commit) {
        return new TxnMarkerEntry(
                decision.producerId(),
                decision.producerEpoch(),
                Math.max(0, transaction.coordinatorEpoch()),
                TransactionResult.forId(commit),
                List.of(transaction.partition()),
                decision.clientTransactionVersion());
    }
}
