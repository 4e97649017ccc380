package las.cli.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import las.schemas.ServiceException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.EndTransactionMarker;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A copy of a running broker's files is what {@code kill -9} leaves. Cutting off last batches moves the kill earlier. */
@Timeout(120)
class LostMarkersIT {
    private static final TopicPartition COMMITTED = new TopicPartition("work", 0);
    private static final TopicPartition ABORTED = new TopicPartition("work", 1);
    private static final TopicPartition PREPARED = new TopicPartition("work", 2);
    private static final TopicPartition LIVE = new TopicPartition("work", 3);
    private static final String TRANSACTION_LOG = "__transaction_state-0";

    @TempDir
    Path first;

    @TempDir
    Path killed;

    @Test
    void halfEndedTransactionsEndAsTheyWereDecidedOrAreRefused() throws Exception {
        try (DevCluster cluster = new DevCluster(first, 0, 0)) {
            transact(cluster);
            copyLogs();
            // The old port still answers, so a marker that is wrongly sent there is lost every time.
            cutAndReopen();
        }

        Files.write(segment(TRANSACTION_LOG), new byte[0]);
        Files.delete(killed.resolve("kafka/.kafka_cleanshutdown"));
        assertThatThrownBy(() -> new DevCluster(killed, 0, 0).close())
                .isInstanceOf(ServiceException.class)
                .hasMessageContainingAll(killed.toString(), "work-3", "whether it was committed", "--data-dir");
    }

    private void cutAndReopen() throws IOException {
        for (Object partition : List.of(COMMITTED, ABORTED, PREPARED, "__consumer_offsets-0")) {
            assertThat(cutLastBatch(segment(partition)).isControlBatch()).isTrue();
        }
        cutLastBatch(segment(TRANSACTION_LOG));

        try (DevCluster cluster = new DevCluster(killed, 0, 0);
                KafkaConsumer<String, String> reader = reader(cluster)) {
            assertThat(readPastTheMarker(reader, COMMITTED)).containsExactly("committed");
            assertThat(reader.committed(Set.of(COMMITTED))).containsEntry(COMMITTED, new OffsetAndMetadata(7));
            assertThat(readPastTheMarker(reader, ABORTED)).isEmpty();
            assertThat(readPastTheMarker(reader, PREPARED)).containsExactly("prepared");
            assertThat(reader.endOffsets(Set.of(LIVE))).as("still open").containsEntry(LIVE, 0L);
        }
        RecordBatch marker = lastBatch(segment(PREPARED));
        assertThat(EndTransactionMarker.deserialize(marker.iterator().next()).coordinatorEpoch())
                .as("the new coordinator wrote this marker itself, so it was never lost")
                .isPositive();
    }

    private static void transact(DevCluster cluster) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.bootstrapServer()));
                KafkaConsumer<String, String> reader = reader(cluster)) {
            admin.createTopics(List.of(new NewTopic("work", 4, (short) 1)))
                    .all()
                    .get();
            assertThat(reader.committed(Set.of(COMMITTED)).get(COMMITTED)).isNull();
            begin(cluster, "live", LIVE).close(Duration.ZERO);
            try (var producer = begin(cluster, "committed", COMMITTED)) {
                producer.sendOffsetsToTransaction(Map.of(COMMITTED, new OffsetAndMetadata(7)), reader.groupMetadata());
                producer.commitTransaction();
            }
            await(admin, "committed", TransactionState.COMPLETE_COMMIT);
            try (var producer = begin(cluster, "aborted", ABORTED)) {
                producer.abortTransaction();
            }
            await(admin, "aborted", TransactionState.COMPLETE_ABORT);
            try (var producer = begin(cluster, "prepared", PREPARED)) {
                producer.commitTransaction();
            }
            await(admin, "prepared", TransactionState.COMPLETE_COMMIT);
        }
    }

    private static KafkaProducer<String, String> begin(DevCluster cluster, String id, TopicPartition partition)
            throws Exception {
        var producer = new KafkaProducer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        cluster.bootstrapServer(),
                        "transactional.id",
                        id,
                        "transaction.timeout.ms",
                        600_000),
                new StringSerializer(),
                new StringSerializer());
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>(partition.topic(), partition.partition(), id, id))
                .get();
        return producer;
    }

    private static void await(Admin admin, String id, TransactionState state) throws Exception {
        while (admin.describeTransactions(List.of(id)).description(id).get().state() != state) {
            Thread.sleep(10);
        }
    }

    private static KafkaConsumer<String, String> reader(DevCluster cluster) {
        return new KafkaConsumer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        cluster.bootstrapServer(),
                        "group.id",
                        "readers",
                        "enable.auto.commit",
                        false,
                        "fetch.max.wait.ms",
                        20,
                        "isolation.level",
                        "read_committed"),
                new StringDeserializer(),
                new StringDeserializer());
    }

    private static List<String> readPastTheMarker(KafkaConsumer<String, String> reader, TopicPartition partition) {
        reader.assign(List.of(partition));
        reader.seek(partition, 0);
        List<String> values = new ArrayList<>();
        while (reader.position(partition) < 2) {
            reader.poll(Duration.ofMillis(20)).forEach(record -> values.add(record.value()));
        }
        return values;
    }

    /** Kafka rebuilds the indexes and checkpoints that are left out. */
    private void copyLogs() throws IOException {
        try (Stream<Path> files = Files.walk(first)) {
            for (Path file : files.toList()) {
                Path copy = killed.resolve(first.relativize(file));
                if (Files.isDirectory(file)) {
                    Files.createDirectories(copy);
                } else if (!file.toString().matches(".*(index|-offset-checkpoint|\\.tmp)")) {
                    Files.copy(file, copy);
                }
            }
        }
    }

    private Path segment(Object partition) {
        return killed.resolve("kafka/" + partition + "/00000000000000000000.log");
    }

    private static RecordBatch lastBatch(Path segment) throws IOException {
        List<RecordBatch> batches = new ArrayList<>();
        MemoryRecords.readableRecords(ByteBuffer.wrap(Files.readAllBytes(segment)))
                .batches()
                .forEach(batches::add);
        return batches.get(batches.size() - 1);
    }

    private static RecordBatch cutLastBatch(Path segment) throws IOException {
        RecordBatch last = lastBatch(segment);
        byte[] bytes = Files.readAllBytes(segment);
        Files.write(segment, Arrays.copyOf(bytes, bytes.length - last.sizeInBytes()));
        return last;
    }
}
