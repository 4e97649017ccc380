package las.cli.dev;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import las.cli.dev.TransactionHistory.Open;
import las.schemas.ServiceException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest.TxnMarkerEntry;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.storage.internals.log.LogManager;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the transactions that the coordinator counts as ended but that lack their marker, the record that commits or
 * aborts them in a partition. Kafka skips the marker for a partition with no leader and never comes back to it, so
 * readers of committed records would wait there for ever.
 */
final class LostMarkers {
    private static final Logger LOG = LoggerFactory.getLogger(LostMarkers.class);
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration PAUSE = Duration.ofMillis(50);

    private final Path directory;
    private final LogManager logs;
    private final InetSocketAddress broker;

    LostMarkers(Path directory, LogManager logs, InetSocketAddress broker) {
        this.directory = directory;
        this.logs = logs;
        this.broker = broker;
    }

    /** Writes each lost marker with the outcome that the coordinator recorded. Live transactions are left alone. */
    void write() throws IOException {
        List<Open> open = openTransactions();
        if (open.isEmpty()) {
            return;
        }
        TransactionHistory history = new TransactionHistory(open, logs);
        for (Open transaction : open) {
            if (!history.mentions(transaction) && isOpen(transaction)) {
                throw stuck(transaction, "the broker no longer knows whether it was committed");
            }
        }
        for (Map.Entry<Open, TxnMarkerEntry> ended : history.ended().entrySet()) {
            write(ended.getKey(), ended.getValue());
        }
    }

    /** A broker that has just started refuses markers until it leads the partition and has loaded its groups. */
    private void write(Open transaction, TxnMarkerEntry marker) throws IOException {
        long start = System.nanoTime();
        while (isOpen(transaction)) {
            Set<Errors> answer = send(marker);
            if (answer.equals(Set.of(Errors.NONE))) {
                LOG.warn(
                        "The broker had stopped halfway through a transaction. Its {} is now written to {}.",
                        marker.transactionResult().id ? "commit" : "abort",
                        transaction.partition());
                return;
            }
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw stuck(transaction, "the broker refuses to end it " + answer);
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private boolean isOpen(Open transaction) {
        return openTransactions().contains(transaction);
    }

    private List<Open> openTransactions() {
        List<Open> open = new ArrayList<>();
        for (UnifiedLog log : logs.allLogs()) {
            for (var producer : log.activeProducers()) {
                if (producer.currentTxnStartOffset() >= 0) {
                    open.add(new Open(
                            log.topicPartition(),
                            producer.producerId(),
                            producer.currentTxnStartOffset(),
                            producer.coordinatorEpoch()));
                }
            }
        }
        return open;
    }

    /** Sends the coordinator's own request, since the admin client can only abort. */
    private Set<Errors> send(TxnMarkerEntry marker) throws IOException {
        WriteTxnMarkersRequest request = new WriteTxnMarkersRequest.Builder(List.of(marker)).build();
        RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "las-lost-markers", 0);
        byte[] body = Utils.toArray(request.serializeWithHeader(header));
        try (Socket socket = new Socket(broker.getAddress(), broker.getPort())) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            socket.getOutputStream()
                    .write(ByteBuffer.allocate(Integer.BYTES + body.length)
                            .putInt(body.length)
                            .put(body)
                            .array());
            DataInputStream in = new DataInputStream(socket.getInputStream());
            ByteBuffer answer = ByteBuffer.wrap(in.readNBytes(in.readInt()));
            return AbstractResponse.parseResponse(answer, header).errorCounts().keySet();
        }
    }

    private ServiceException stuck(Open transaction, String cause) {
        return new ServiceException(
                directory + ": a transaction on " + transaction.partition() + " is open from offset "
                        + transaction.firstOffset() + ", and " + cause
                        + ". Nothing after it can be read. Restore a copy of the data directory, or start afresh with another"
                        + " --data-dir.");
    }
}
