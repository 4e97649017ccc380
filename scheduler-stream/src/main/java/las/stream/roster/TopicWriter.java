package las.stream.roster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes single records to a compacted topic. A value of null removes its key. */
final class TopicWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TopicWriter.class);
    private static final Duration LAST_WRITES = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final String topic;
    private final @Nullable Integer partition;
    private final Producer<String, byte[]> producer;
    private final List<ProducerRecord<String, byte[]>> last = new ArrayList<>();

    /** With no {@code partition}, each record goes to that of its key. */
    TopicWriter(Cluster cluster, String topic, @Nullable Integer partition) {
        this.cluster = cluster;
        this.topic = topic;
        this.partition = partition;
        producer = cluster.producer(Map.of());
    }

    /** Returns the record's offset, once the broker has it. */
    long write(String key, byte @Nullable [] value) {
        try {
            return producer.send(new ProducerRecord<>(topic, partition, key, value))
                    .get()
                    .offset();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof TopicAuthorizationException refusal) {
                throw Refusals.of(AclOperation.WRITE, refusal);
            }
            throw new ServiceException(
                    "cannot write to the topic " + topic + ": " + cluster.explain(e) + ". Check the broker's health.");
        }
    }

    /** Has {@link #close} write the record, if the broker takes it in time. */
    void writeOnClose(String key, byte @Nullable [] value) {
        last.add(new ProducerRecord<>(topic, partition, key, value));
    }

    /** Sending blocks while the broker is away, so it is left to a thread, which closing the producer releases. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        Thread sender = new Thread(this::sendTheLast, "las-roster-close");
        sender.setDaemon(true);
        sender.start();
        try {
            sender.join(LAST_WRITES.toMillis());
            producer.close(LAST_WRITES);
        } catch (InterruptedException e) {
            producer.close(Duration.ZERO);
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void sendTheLast() {
        try {
            for (ProducerRecord<String, byte[]> record : last) {
                var unused = producer.send(record);
            }
        } catch (KafkaException | IllegalStateException e) {
            LOG.debug("The last records did not reach {}: {}", topic, cluster.explain(e));
        }
    }
}
