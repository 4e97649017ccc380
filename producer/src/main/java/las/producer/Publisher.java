package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.core.Prediction;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.CodecFactory;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import las.schemas.TopicSetup;
import las.schemas.Topics;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** Writes to the input topics. Once started, it waits out a broker outage of any length and drops nothing. */
public final class Publisher implements Sink, AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration ACKNOWLEDGEMENT_POLL = Duration.ofMillis(5);

    private final Cluster cluster;
    private final @Nullable Codec<JobArrival> arrivals;
    private final @Nullable Codec<PredictionUpdate> predictions;
    private final @Nullable Codec<QueueReport> reports;
    private final AtomicLong unacknowledged = new AtomicLong();
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** One for arrivals and predictions. */
    public Publisher(Cluster cluster) {
        this(cluster, List.of(cluster.topics().arrivals(), cluster.topics().predictions()));
    }

    /** One for arrivals and queue reports. */
    public static Publisher withReports(Cluster cluster) {
        return new Publisher(
                cluster, List.of(cluster.topics().arrivals(), cluster.topics().queueReports()));
    }

    /**
     * One for the topics {@code written}, which needs no right on any other. It creates the missing topics that it may,
     * and fails within seconds when the broker or the registry is away.
     */
    public Publisher(Cluster cluster, List<String> written) {
        this.cluster = cluster;
        TopicSetup.forWriter(cluster, written);
        Topics topics = cluster.topics();
        arrivals = written.contains(topics.arrivals())
                ? CodecFactory.arrivals(cluster).writer()
                : null;
        predictions = written.contains(topics.predictions())
                ? CodecFactory.predictions(cluster).writer()
                : null;
        reports = written.contains(topics.queueReports())
                ? CodecFactory.queueReports(cluster).writer()
                : null;
        producer = cluster.producer(Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.BATCH_SIZE_CONFIG, 1 << 16));
    }

    /** The record's own timestamp is the time of sending, so retention never deletes old events at once. */
    @Override
    public void send(String key, JobArrival arrival) {
        send(arrivals, key, arrival);
    }

    @Override
    public void send(String key, QueueReport report) {
        send(reports, key, report);
    }

    public void send(String key, Prediction prediction, Duration step, @Nullable Long replayId) {
        PredictionUpdate update = new PredictionUpdate(
                prediction.issuedAt(),
                Instant.ofEpochMilli(prediction.work().firstStep() * step.toMillis()),
                step.toMillis(),
                Arrays.stream(prediction.work().toArray()).boxed().toList(),
                replayId);
        send(predictions, key, update);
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
    private <T> void send(@Nullable Codec<T> opened, String key, T value) {
        Codec<T> codec = Objects.requireNonNull(opened, "this publisher was made for other topics");
        check();
        producer.send(new ProducerRecord<>(codec.topic(), key, codec.encode(value)), (written, error) -> {
            if (error != null) {
                failure.compareAndSet(null, error);
            }
            unacknowledged.decrementAndGet();
        });
        unacknowledged.incrementAndGet();
    }

    private void check() {
        Exception error = failure.get();
        if (error instanceof TopicAuthorizationException refusal) {
            throw Refusals.of(AclOperation.WRITE, refusal);
        }
        if (error != null) {
            throw new ServiceException("the broker refused a record: " + cluster.explain(error) + ". Check the topics "
                    + cluster.topics().prefix() + ".* and the rights to write them.");
        }
    }
}
