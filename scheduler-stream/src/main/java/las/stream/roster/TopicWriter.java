package las.stream.roster;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** Writes single records to a compacted topic. A value of null removes its key. */
final class TopicWriter implements AutoCloseable {
    private static final Duration LAST_WRITES = Duration.ofSeconds(2);

    private final Cluster cluster;
    private final String topic;
    private final @Nullable Integer partition;
    private final Producer<String, byte[]> producer;

    /** With no {@code partition}, each record goes to that of its key. */
    TopicWriter(Cluster cluster, String topic, @Nullable Integer partition) {
        this.cluster = cluster;
        this.topic = topic;
        this.partition = partition;
        // A producer that has forgotten its topic blocks while the broker is away, which would hold up a stop.
        producer = cluster.producer(Map.of(
                ProducerConfig.METADATA_MAX_IDLE_CONFIG, Duration.ofDays(36_500).toMillis()));
    }

    /** Returns the record's offset, once the broker has it. */
    long write(String key, byte @Nullable [] value) {
        try {
            return send(key, value).get().offset();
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

    /** Writes the record if the broker takes it before {@link #close} gives up. */
    void writeIfPossible(String key, byte @Nullable [] value) {
        var unused = send(key, value);
    }

    private Future<RecordMetadata> send(String key, byte @Nullable [] value) {
        return producer.send(new ProducerRecord<>(topic, partition, key, value));
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        producer.close(LAST_WRITES);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
