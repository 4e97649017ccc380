package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.SchemaLookups;
import las.schemas.Topics;
import las.stream.clock.ReadProgress;
import las.stream.clock.Timing;
import las.stream.input.Inputs;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.SchedulerSettings;
import las.stream.state.InputLog;
import las.stream.state.KeyLimit;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The topology in a {@link TopologyTestDriver}, with a wall clock that the test moves. Steps last ten seconds. */
final class Pipeline implements AutoCloseable {
    static final Instant START = Instant.parse("2024-03-13T10:00:00Z");
    static final long FIRST_STEP = START.getEpochSecond() / 10;
    static final Duration STEP = Duration.ofSeconds(10);
    static final Timing TIMING = new Timing(STEP, Duration.ofSeconds(2), Duration.ofMinutes(2));

    private static final Topics TOPICS = Topics.DEFAULT;
    static final Codec<JobArrival> ARRIVALS = codec(TOPICS.arrivals(), JobArrival.class);
    static final Codec<PredictionUpdate> PREDICTIONS = codec(TOPICS.predictions(), PredictionUpdate.class);
    static final Codec<QueueReport> REPORTS = codec(TOPICS.queueReports(), QueueReport.class);
    private static final Codec<SpeedCommand> COMMANDS = codec(TOPICS.commands(), SpeedCommand.class);

    final Metrics metrics;
    final FakeRegistry registry = new FakeRegistry();
    Instant now = START;

    /** Whether the task is taken to have read all that the broker holds. */
    boolean caughtUp = true;

    // These count from the next restart.
    int maxKeys = KeyLimit.DEFAULT;
    Duration idleTimeout = TIMING.idleTimeout();
    Duration grace;
    Duration startup;
    Map<String, Long> committed = Map.of(ARRIVALS.topic(), 0L);

    /** A test driver's offsets start from 0, so each one has topics of its own unless a test says otherwise. */
    private int topicEpoch;

    private record Log(int epoch, Map<String, Long> offsets) implements InputLog {
        @Override
        public Uuid idOf(String topic) {
            return new Uuid(epoch, topic.hashCode());
        }

        @Override
        public Map<String, Long> committed(int partition) {
            return offsets;
        }

        @Override
        public Map<String, Long> ends(int partition) {
            return Map.of(ARRIVALS.topic(), 3L);
        }
    }

    private final List<SpeedCommand> commands = new ArrayList<>();
    private final Optional<Hardware> hardware;
    private TopologyTestDriver driver;

    Pipeline(Settings settings) {
        this(settings, TIMING.grace(), Duration.ZERO);
    }

    Pipeline(Settings settings, Duration grace, Duration startup) {
        this(settings, grace, startup, Optional.empty());
    }

    Pipeline(Settings settings, Duration grace, Duration startup, Optional<Hardware> hardware) {
        this.hardware = hardware;
        this.grace = grace;
        this.startup = startup;
        metrics = new Metrics(settings, Rejected.Reason.ids(), 2, () -> now);
        start(settings, Map.of());
    }

    static Settings.Builder settings(PolicyKind policy) {
        return Settings.builder().policy(policy).step(STEP).deadline(STEP.multipliedBy(3));
    }

    /** Plain Avro, with no registry. */
    private static <T extends SpecificRecord> Codec<T> codec(String topic, Class<T> type) {
        // Making a cluster is what tells Avro to trust the generated classes.
        assertThat(new Cluster("unused:1", "http://unused").topics()).isEqualTo(TOPICS);
        Serializer<T> serializer = (unused, value) -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            try {
                new SpecificDatumWriter<>(type)
                        .write(value, EncoderFactory.get().directBinaryEncoder(out, null));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return out.toByteArray();
        };
        Deserializer<T> deserializer = (unused, bytes) -> {
            try {
                return new SpecificDatumReader<>(type)
                        .read(null, DecoderFactory.get().binaryDecoder(bytes, null));
            } catch (IOException | RuntimeException e) {
                throw new SerializationException("it is not Avro. Send Avro", e);
            }
        };
        return new Codec<>(topic, type, Serdes.serdeFrom(serializer, deserializer));
    }

    /** Stops, and starts again with only what the store holds. */
    void restart(Settings settings) {
        restart(settings, stored());
    }

    void restart(Settings settings, Map<Bytes, byte[]> state) {
        topicEpoch++;
        restartOnSameTopics(settings, state);
    }

    /** Input that is sent next stands for the topics being read again from their start. */
    void restartOnSameTopics(Settings settings, Map<Bytes, byte[]> state) {
        commands();
        TopologyTestDriver stopped = driver;
        start(settings, state);
        stopped.close();
    }

    private void start(Settings settings, Map<Bytes, byte[]> state) {
        ReadProgress progress = new ReadProgress() {
            @Override
            public void handled(String topic, long offset, long sentMillis) {}

            @Override
            public boolean awaitsSideInput() {
                return false;
            }

            @Override
            public int partitionsOfThread() {
                return 1;
            }

            @Override
            public boolean inputWaits() {
                return false;
            }

            @Override
            public OptionalLong readUpTo() {
                return caughtUp ? OptionalLong.of(now.toEpochMilli()) : OptionalLong.empty();
            }
        };
        Timing timing = new Timing(settings.step(), grace, idleTimeout, startup);
        StoreBuilder<KeyValueStore<Bytes, byte[]>> store =
                Stores.keyValueStoreBuilder(restoring(state), Serdes.Bytes(), Serdes.ByteArray());
        driver = new TopologyTestDriver(new SchedulerTopology(
                        new SchedulerSettings(settings, timing, hardware),
                        TOPICS,
                        1,
                        Inputs.Codecs.of(
                                registry.before(ARRIVALS, JobArrival.class),
                                registry.before(PREDICTIONS, PredictionUpdate.class),
                                registry.before(REPORTS, QueueReport.class),
                                new SchemaLookups(Runnable::run, Runnable::run, () -> now, Throwable::getMessage)),
                        COMMANDS,
                        new KeyLimit(maxKeys),
                        new Log(topicEpoch, committed),
                        metrics,
                        () -> now,
                        partition -> progress)
                .build(store));
    }

    /** Stands for the restoring of a changelog, which the test driver does not do. */
    private static KeyValueBytesStoreSupplier restoring(Map<Bytes, byte[]> state) {
        return new KeyValueBytesStoreSupplier() {
            @Override
            public String name() {
                return SchedulerTopology.STORE;
            }

            @Override
            public KeyValueStore<Bytes, byte[]> get() {
                return new InMemoryKeyValueStore(name()) {
                    @Override
                    public void init(StateStoreContext context, StateStore root) {
                        super.init(context, root);
                        state.forEach(this::put);
                    }
                };
            }

            @Override
            public String metricsScope() {
                return "restored";
            }
        };
    }

    Map<Bytes, byte[]> stored() {
        Map<Bytes, byte[]> state = new TreeMap<>();
        try (KeyValueIterator<Bytes, byte[]> all =
                driver.<Bytes, byte[]>getKeyValueStore(SchedulerTopology.STORE).all()) {
            all.forEachRemaining(page -> state.put(page.key, page.value));
        }
        return state;
    }

    /** The stored pages, less the one that belongs to the partition. */
    Map<Bytes, byte[]> storedOfKeys() {
        Map<Bytes, byte[]> state = stored();
        state.keySet().removeIf(key -> !isOfKey(key.get()));
        return state;
    }

    private static boolean isOfKey(byte[] storeKey) {
        return ByteBuffer.wrap(storeKey).getShort(1 + Long.BYTES) > 0;
    }

    /** The bytes of those pages, with their store keys, that went to the changelog since the last call. */
    long changelogBytesOfKeys() {
        return driver.producedTopicNames().stream()
                .filter(topic -> topic.endsWith("-changelog"))
                .flatMap(topic -> output(topic).stream())
                .filter(record -> isOfKey(record.key()))
                .mapToLong(record -> record.key().length + (record.value() == null ? 0 : record.value().length))
                .sum();
    }

    /** Moves the wall clock to this many seconds after the start, a second at a time. */
    void runTo(int seconds) {
        while (now.isBefore(START.plusSeconds(seconds))) {
            now = now.plusSeconds(1);
            tick();
        }
    }

    void tick() {
        driver.advanceWallClockTime(SchedulerProcessor.TICK);
    }

    void live(String key, double work) {
        send(key, new JobArrival(now, work, null, null), now);
    }

    void send(String key, JobArrival arrival, Instant sent) {
        send(ARRIVALS.topic(), key.getBytes(UTF_8), ARRIVALS.encode(arrival), sent);
    }

    void report(String key, double depth) {
        send(key, new QueueReport(now, depth, List.of()), now);
    }

    void send(String key, QueueReport report, Instant sent) {
        send(REPORTS.topic(), key.getBytes(UTF_8), REPORTS.encode(report), sent);
    }

    void send(String key, PredictionUpdate update) {
        send(PREDICTIONS.topic(), key.getBytes(UTF_8), PREDICTIONS.encode(update), now);
    }

    void send(String topic, byte[] key, byte[] value, Instant sent) {
        driver.createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(key, value, sent);
    }

    void send(ConsumerRecord<byte[], byte[]> record) {
        Instant sent = Instant.ofEpochMilli(SchedulerTopology.sentMillis(record));
        driver.createInputTopic(record.topic(), new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(record.key(), record.value(), record.headers(), sent));
    }

    /** All commands so far. */
    List<SpeedCommand> commands() {
        output(TOPICS.commands()).forEach(record -> commands.add(COMMANDS.decode(record.value())));
        return List.copyOf(commands);
    }

    List<Double> work(String key) {
        return commands().stream()
                .filter(command -> command.getKey().equals(key))
                .map(SpeedCommand::getWork)
                .toList();
    }

    List<TestRecord<byte[], byte[]>> deadLetters() {
        return output(TOPICS.deadLetters());
    }

    private List<TestRecord<byte[], byte[]>> output(String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    @Override
    public void close() {
        driver.close();
    }
}
