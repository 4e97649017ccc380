package las.stream;

import java.time.InstantSource;
import java.util.Map;
import java.util.function.IntFunction;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.schemas.Codec;
import las.schemas.TopicSetup;
import las.schemas.Topics;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * One processor and one store, between the input topics and three sinks. Records stay bytes up to the processor, so that
 * a dead letter keeps its original bytes.
 *
 * @param progress makes the {@link ReadProgress} of a partition, on the thread that runs it
 */
record SchedulerTopology(
        Settings settings,
        Timing timing,
        Topics topics,
        int partitions,
        Codec<JobArrival> arrivals,
        Codec<PredictionUpdate> predictions,
        Codec<SpeedCommand> commands,
        Metrics metrics,
        InstantSource clock,
        IntFunction<ReadProgress> progress) {
    /** The changelog topic is named after the store, so this name must never change. */
    static final String STORE = "lanes";

    static final String COMMANDS = "commands";
    static final String DEAD_LETTERS = "dead-letters";
    static final String REROUTED = "rerouted";

    private static final String INPUT = "input";
    private static final String SCHEDULER = "scheduler";

    Topology build() {
        return build(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray())
                        .withLoggingEnabled(Map.of(
                                TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(TopicSetup.MAX_RECORD_BYTES))));
    }

    Topology build(StoreBuilder<?> store) {
        // Merging the topics by the time of sending keeps a prediction ahead of the arrivals that were sent after it.
        TimestampExtractor sent =
                (record, partitionTime) -> record.timestamp() > 0 ? record.timestamp() : clock.millis();
        ByteArraySerializer bytes = new ByteArraySerializer();
        return new Topology()
                .addSource(
                        (AutoOffsetReset) null,
                        INPUT,
                        sent,
                        new ByteArrayDeserializer(),
                        new ByteArrayDeserializer(),
                        topics.inputs().toArray(String[]::new))
                .addProcessor(SCHEDULER, () -> new SchedulerProcessor(this), INPUT)
                .addStateStore(store, SCHEDULER)
                .addStateStore(CommitHook.builder(), SCHEDULER)
                .addSink(COMMANDS, topics.commands(), bytes, bytes, SCHEDULER)
                .addSink(DEAD_LETTERS, topics.deadLetters(), bytes, bytes, SCHEDULER)
                .addSink(REROUTED, topics.rerouted(), bytes, bytes, SCHEDULER);
    }

    /** The partition that holds the state of {@code key}: the one that Java's producer picks. */
    int home(byte[] key) {
        return Utils.toPositive(Utils.murmur2(key)) % partitions;
    }
}
