package las.stream;

import java.time.InstantSource;
import java.util.Map;
import java.util.function.IntFunction;
import las.avro.SpeedCommand;
import las.schemas.Codec;
import las.schemas.TopicSetup;
import las.schemas.Topics;
import las.stream.clock.ReadProgress;
import las.stream.input.Inputs;
import las.stream.monitoring.Metrics;
import las.stream.output.DeadLetters;
import las.stream.output.Rerouter;
import las.stream.settings.SchedulerSettings;
import las.stream.state.CommitHook;
import las.stream.state.InputLog;
import las.stream.state.KeyLimit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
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
public record SchedulerTopology(
        SchedulerSettings settings,
        Topics topics,
        int partitions,
        Inputs.Codecs inputs,
        Codec<SpeedCommand> commands,
        KeyLimit keyLimit,
        InputLog log,
        Metrics metrics,
        InstantSource clock,
        IntFunction<ReadProgress> progress) {
    /** The changelog topic is named after the store, so this name must never change. */
    public static final String STORE = "lanes";

    /** The time of a record that has none. It counts as sent when it is first read. */
    static final long UNDATED = 0;

    static final String COMMANDS = "commands";

    private static final String INPUT = "input";
    private static final String SCHEDULER = "scheduler";

    static long sentMillis(ConsumerRecord<?, ?> record) {
        return Math.max(UNDATED, record.timestamp());
    }

    public Topology build() {
        return build(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray())
                        .withLoggingEnabled(Map.of(
                                TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(TopicSetup.MAX_RECORD_BYTES))));
    }

    Topology build(StoreBuilder<?> store) {
        // Merging the topics by the time of sending keeps a prediction ahead of the arrivals that were sent after it.
        TimestampExtractor sent = (record, partitionTime) -> sentMillis(record);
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
                .addSink(DeadLetters.SINK, topics.deadLetters(), bytes, bytes, SCHEDULER)
                .addSink(Rerouter.SINK, topics.rerouted(), bytes, bytes, SCHEDULER);
    }
}
