package las.stream.service;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.schemas.Cluster;
import las.schemas.CodecFactory;
import las.schemas.Refusals;
import las.schemas.ServiceException;
import las.schemas.TopicSetup;
import las.stream.SchedulerTopology;
import las.stream.clock.EndOffsets;
import las.stream.clock.OffsetProgress;
import las.stream.clock.OpenTransactions;
import las.stream.clock.Timing;
import las.stream.clock.WatchedClients;
import las.stream.input.Inputs;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.roster.KeySettingsTopic;
import las.stream.roster.Membership;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import las.stream.state.InputLog;
import las.stream.state.KeyLimit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the scheduler. */
public final class SchedulerService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SchedulerService.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(15);

    /**
     * How an instance runs.
     *
     * @param partitions for topics that do not exist yet
     * @param metricKeys how many keys get metrics of their own
     * @param hardware what serves each key
     * @param rolling whether it may join instances whose settings differ, other than in the step
     * @param maxKeys how many live keys this instance takes on
     */
    public record Options(
            Timing timing,
            Path stateDir,
            OptionalInt partitions,
            int metricKeys,
            Optional<Hardware> hardware,
            boolean rolling,
            int maxKeys) {
        /** In the paper's model. */
        public Options(Timing timing, Path stateDir, OptionalInt partitions, int metricKeys) {
            this(timing, stateDir, partitions, metricKeys, Optional.empty(), false, KeyLimit.DEFAULT);
        }
    }

    private final Cluster cluster;
    private final Metrics metrics;
    private final EndOffsets ends;
    private final OpenTransactions transactions;
    private final RestoreWatch restores = new RestoreWatch(System::nanoTime);
    private final KafkaStreams streams;
    private final Membership membership;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final CountDownLatch stopped = new CountDownLatch(1);

    /**
     * Creates or checks the topics, and starts. Fails within seconds when the broker or the registry is away, or when
     * instances with other settings run.
     *
     * @param model the settings before the hardware is applied to them
     */
    public SchedulerService(Cluster cluster, Settings model, Options options) {
        this.cluster = cluster;
        SchedulerSettings settings = new SchedulerSettings(model, options.timing(), options.hardware());
        KeyLimit keyLimit = new KeyLimit(options.maxKeys());
        int partitions = TopicSetup.forScheduler(cluster, options.partitions(), StreamSettings.changelog(cluster));
        List<String> inputs = cluster.topics().inputs();
        Clock clock = Clock.systemUTC();
        metrics = new Metrics(settings.settings(), Rejected.Reason.ids(), options.metricKeys(), clock);
        Properties configuration = StreamSettings.of(cluster, options.stateDir());
        Inputs.Codecs codecs = Inputs.Codecs.of(cluster);
        var commands = CodecFactory.commands(cluster).writer();
        InputLog log = new BrokerInputLog(cluster);
        membership =
                new Membership(cluster, StreamSettings.instance(configuration, settings.flags()), options.rolling());
        EndOffsets probe = new EndOffsets(cluster.admin(), inputs, partitions, options.timing());
        ends = probe;
        Topology topology = new SchedulerTopology(
                        settings,
                        cluster.topics(),
                        partitions,
                        codecs,
                        commands,
                        keyLimit,
                        log,
                        metrics,
                        clock,
                        partition -> new OffsetProgress(
                                probe::latest, WatchedClients.ofThisThread(), cluster.topics(), partition))
                .build();
        try {
            streams = new KafkaStreams(topology, configuration, new WatchedClients(StreamSettings.bundled(cluster)));
        } catch (KafkaException e) {
            probe.close();
            try (membership) {
                membership.refuseIfItsTwinDiffers();
            }
            throw new ServiceException("cannot start the scheduler: " + cluster.explain(e)
                    + ". Check the --kafka settings, and give each instance a --state-dir of its own.");
        }
        transactions = watchTransactions(partitions);
        membership.passOn(this::warnings);
        streams.setGlobalStateRestoreListener(restores);
        streams.setUncaughtExceptionHandler(this::onFailure);
        streams.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.ERROR || now == KafkaStreams.State.NOT_RUNNING) {
                stopped.countDown();
            } else if (now == KafkaStreams.State.RUNNING && failure.get() == null) {
                restores.allDone();
                membership.running();
            }
        });
        try {
            Optional<Flags> before = membership.join(this::expelled);
            if (before.isPresent() && !before.get().equals(settings.flags())) {
                KeySettingsTopic.refuseMisfits(cluster, before.get(), settings);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        restores.start();
        streams.start();
    }

    private OpenTransactions watchTransactions(int partitions) {
        OpenTransactions open =
                new OpenTransactions(cluster.admin(), cluster.topics().inputs(), partitions);
        for (TopicPartition input : open.partitions()) {
            metrics.showOpenTransaction(input.topic(), input.partition(), () -> open.seconds(input));
        }
        return open;
    }

    /** False once the instance has failed or stopped. */
    public boolean isAlive() {
        return failure.get() == null && streams.state().isRunningOrRebalancing();
    }

    /** Whether the instance has its partitions and their state, and the broker answers. */
    public boolean isReady() {
        return isAlive() && streams.state() == KafkaStreams.State.RUNNING && ends.brokerAnswers();
    }

    /** Whole sentences on the records that wait because the registry does not give their schema. */
    public List<String> registryFaults() {
        return metrics.schemaWaits().warnings();
    }

    private List<String> warnings() {
        return Stream.of(registryFaults(), transactions.warnings(), restores.warnings())
                .flatMap(List::stream)
                .toList();
    }

    /** The metrics in Prometheus's text format. */
    public String metrics() {
        return metrics.scrape();
    }

    /** Throws what made the instance fail, if anything has. */
    public void check() {
        Throwable error = failure.get();
        if (error != null) {
            Optional<Throwable> refusal =
                    causes(error).filter(BadInputException.class::isInstance).findFirst();
            throw refusal.map(BadInputException.class::cast)
                    .map(RuntimeException.class::cast)
                    .or(() -> Refusals.ofScheduler(error, StreamSettings.applicationId(cluster)))
                    .orElseGet(() -> new ServiceException(
                            "the scheduler failed: " + cluster.explain(error)
                                    + ". Nothing is lost; mend the cause and start it again.",
                            error));
        }
    }

    /** Blocks until the instance stops by itself, and throws the reason. */
    public void await() throws InterruptedException {
        stopped.await();
        check();
        throw new ServiceException("the scheduler stopped. Set LAS_DEBUG=1 to see why, and start it again.");
    }

    /** Leaves the group, so that other instances take over at once. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        ends.close();
        transactions.close();
        restores.close();
        boolean closed = streams.close(CloseOptions.timeout(CLOSE_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        if (!closed) {
            LOG.warn("The scheduler did not stop in time. What it has not committed is done again at the next start.");
        }
        if (causes(failure.get()).anyMatch(BadInputException.class::isInstance)) {
            membership.withdraw();
        }
        membership.close();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void expelled(BadInputException refusal) {
        failure.compareAndSet(
                null,
                new BadInputException("this instance was taken for dead, and now " + refusal.getMessage(), refusal));
        streams.pause();
        stopped.countDown();
    }

    /** A transaction that was lost to an outage is rolled back, and its work is done again by a new thread. */
    private StreamThreadExceptionResponse onFailure(Throwable error) {
        if (causes(error)
                .anyMatch(cause -> cause instanceof RetriableException
                        || cause instanceof ApplicationRecoverableException
                        || cause instanceof TransactionAbortableException
                        || cause instanceof InvalidTxnStateException)) {
            LOG.warn("Starting again from the last commit, after: {}", cluster.explain(error));
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        failure.compareAndSet(null, error);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    private static Stream<Throwable> causes(@Nullable Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause);
    }
}
