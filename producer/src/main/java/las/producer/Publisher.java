package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.core.Prediction;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.ServiceException;
import las.schemas.TopicSetup;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes to the input topics. Once started, it waits out a broker outage of any length and drops nothing. */
public final class Publisher implements Sink, AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration ACKNOWLEDGEMENT_POLL = Duration.ofMillis(5);

    private final Cluster cluster;
    private final Codec<JobArrival> arrivals;
    private final Codec<PredictionUpdate> predictions;
    private final @Nullable Codec<QueueReport> reports;
    private final AtomicLong unacknowledged = new AtomicLong();
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** Creates any missing topic, and fails within seconds when the broker or the registry is away. */
    public Publisher(Cluster cluster) {
        this(cluster, false);
    }

    /** One that can send queue reports too. Any other works where their topic or schema is missing or forbidden. */
    public static Publisher withReports(Cluster cluster) {
        return new Publisher(cluster, true);
    }

    private Publisher(Cluster cluster, boolean withReports) {
        this.cluster = cluster;
        if (withReports) {
            TopicSetup.ensureWithReports(cluster, OptionalInt.empty());
        } else {
            cluster.ensureTopics(OptionalInt.empty());
        }
        reports = withReports ? cluster.queueReports() : null;
        arrivals = cluster.arrivals();
        predictions = cluster.predictions();
        producer = cluster.producer(Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.BATCH_SIZE_CONFIG, 1 << 16));
    }

    /** The record's own timestamp is the time of sending, so retention never deletes old events at once. */
    @Override
    public void send(String key, JobArrival arrival) {
        send(arrivals.topic(), key, arrivals.encode(arrival));
    }

    @Override
    public void send(String key, QueueReport report) {
        Codec<QueueReport> codec = Objects.requireNonNull(reports, "this publisher was made without reports");
        send(codec.topic(), key, codec.encode(report));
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

    @Override
    public void flush() {
        producer.flush();
        check();
    }

    @Override
    public boolean flush(Duration patience) {
        long started = System.nanoTime();
        while (unacknowledged.get() > 0 && System.nanoTime() - started < patience.toNanos()) {
            LockSupport.parkNanos(ACKNOWLEDGEMENT_POLL.toNanos());
        }
        boolean acknowledged = unacknowledged.get() <= 0;
        check();
        return acknowledged;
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
            unacknowledged.decrementAndGet();
        });
        unacknowledged.incrementAndGet();
    }

    private void check() {
        Exception error = failure.get();
        if (error != null) {
            throw new ServiceException("the broker refused a record: " + cluster.explain(error) + ". Check the topics "
                    + cluster.topics().prefix() + ".* and the rights to write them.");
        }
    }
}
