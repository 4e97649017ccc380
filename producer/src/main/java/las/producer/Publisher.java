package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicReference;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.core.Prediction;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.ServiceException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes arrivals and predictions. Once started, it waits out a broker outage of any length and drops nothing. */
public final class Publisher implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final Codec<JobArrival> arrivals;
    private final Codec<PredictionUpdate> predictions;
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** Creates any missing topic, and fails within seconds when the broker or the registry is away. */
    public Publisher(Cluster cluster) {
        this.cluster = cluster;
        cluster.ensureTopics(OptionalInt.empty());
        arrivals = cluster.arrivals();
        predictions = cluster.predictions();
        producer = cluster.producer(Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.BATCH_SIZE_CONFIG, 1 << 16));
    }

    /** The record's own timestamp is the time of sending, so retention never deletes old events at once. */
    public void send(String key, JobArrival arrival) {
        send(arrivals.topic(), key, arrivals.encode(arrival));
    }

    public void send(String key, Prediction prediction, Duration step, @Nullable Long replayId) {
        PredictionUpdate update = new PredictionUpdate(
                prediction.issuedAt(),
                Instant.ofEpochMilli(prediction.work().firstStep() * step.toMillis()),
                step.toMillis(),
                Arrays.stream(prediction.work().toArray()).boxed().toList(),
                replayId);
        send(predictions.topic(), key, predictions.encode(update));
    }

    /** Returns once the broker has acknowledged everything sent so far. */
    public void flush() {
        producer.flush();
        check();
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        producer.close(CLOSE_TIMEOUT);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the outcome.
    private void send(String topic, String key, byte[] value) {
        check();
        producer.send(new ProducerRecord<>(topic, key, value), (written, error) -> {
            if (error != null) {
                failure.compareAndSet(null, error);
            }
        });
    }

    private void check() {
        Exception error = failure.get();
        if (error != null) {
            throw new ServiceException("the broker refused a record: " + cluster.explain(error) + ". Check the topics "
                    + cluster.topics().prefix() + ".* and the rights to write them.");
        }
    }
}
