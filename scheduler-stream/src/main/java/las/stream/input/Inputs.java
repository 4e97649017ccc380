package las.stream.input;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.CodecFactory;
import las.schemas.PromptDecoder;
import las.schemas.SchemaAwaited;
import las.schemas.SchemaLookups;
import las.schemas.Topics;
import las.schemas.Warnings;
import las.stream.output.InputRecord;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.settings.SchedulerSettings;
import las.stream.state.KeyStates;
import las.stream.waiting.WaitingRecords;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Takes the input records of one partition from their bytes to what their keys' state can use. */
public final class Inputs {
    /** The decoder of each input topic. All partitions share them. */
    public record Codecs(
            PromptDecoder<JobArrival> arrivals,
            PromptDecoder<PredictionUpdate> predictions,
            PromptDecoder<QueueReport> reports) {
        public static Codecs of(Cluster cluster) {
            return of(
                    CodecFactory.arrivals(cluster).reader(),
                    CodecFactory.predictions(cluster).reader(),
                    CodecFactory.queueReports(cluster).reader(),
                    new SchemaLookups(cluster));
        }

        public static Codecs of(
                Codec<JobArrival> arrivals,
                Codec<PredictionUpdate> predictions,
                Codec<QueueReport> reports,
                SchemaLookups lookups) {
            return new Codecs(
                    new PromptDecoder<>(arrivals, lookups),
                    new PromptDecoder<>(predictions, lookups),
                    new PromptDecoder<>(reports, lookups));
        }
    }

    private record Value<T>(InputKind<T> kind, String key, T value, long sentMillis) implements WaitingRecords.Decoded {
        @Override
        public boolean isOfReplay() {
            return value instanceof JobArrival arrival && arrival.getReplay() != null;
        }

        @Override
        public void apply(long nowMillis) throws Rejected {
            kind.accept(key, value, sentMillis, nowMillis);
        }
    }

    private final Map<String, InputKind<?>> byTopic;
    private final SettingsInput ownSettings;

    public Inputs(Topics topics, Codecs codecs, SchedulerSettings common, KeyStates states, Warnings warnings) {
        Settings settings = common.settings();
        ownSettings = new SettingsInput(topics.keySettings(), states);
        byTopic = Stream.<InputKind<?>>of(
                        new ArrivalInput(codecs.arrivals(), settings, states, warnings),
                        new PredictionInput(codecs.predictions(), settings, states),
                        new ReportInput(
                                codecs.reports(), states, common.timing().loop(true), warnings))
                .collect(Collectors.toMap(kind -> kind.codec().topic(), kind -> kind));
    }

    /** The key of a record that is fit to be passed on, to its state or to another partition. */
    public static String checkedKey(InputRecord record) throws Rejected {
        String key = key(record.bytes().key());
        if (record.isTooLarge()) {
            throw new Rejected(
                    Reason.TOO_LARGE, "the record is larger than 4 MiB. Split a forecast into several updates.");
        }
        return key;
    }

    /** Throws {@link SchemaAwaited} for a record that may be decoded later. No state is changed yet. */
    public WaitingRecords.Decoded decode(String key, InputRecord record, long readMillis) throws Rejected {
        InputKind<?> kind = byTopic.get(record.originalTopic());
        if (kind != null) {
            return decode(kind, key, record.bytes(), readMillis);
        } else if (record.originalTopic().equals(ownSettings.topic())) {
            long sentMillis = Math.min(record.bytes().timestamp(), readMillis);
            return nowMillis -> ownSettings.accept(key, record.bytes().value(), sentMillis);
        } else {
            throw new Rejected(
                    Reason.UNDECODABLE,
                    "it names no input topic as its source. Leave the rerouted topic to the scheduler.");
        }
    }

    private static <T> Value<T> decode(InputKind<T> kind, String key, Record<byte[], byte[]> record, long readMillis)
            throws Rejected {
        T value;
        try {
            value = kind.codec().decode(record.value(), record.headers(), readMillis);
        } catch (SerializationException e) {
            throw new Rejected(Reason.UNDECODABLE, "the value cannot be decoded: " + e.getMessage() + ".");
        }
        // A sender's clock that runs ahead must not close steps early.
        return new Value<>(kind, key, value, Math.min(record.timestamp(), readMillis));
    }

    private static String key(byte @Nullable [] bytes) throws Rejected {
        if (bytes == null || bytes.length == 0 || bytes.length > Cluster.MAX_KEY_BYTES) {
            throw new Rejected(
                    Reason.BAD_KEY,
                    "the record key is missing, or longer than " + Cluster.MAX_KEY_BYTES
                            + " bytes. Set it to the name of the host, pool or queue.");
        }
        String key = new String(bytes, StandardCharsets.UTF_8);
        if (bytes[0] == 0 || (key.indexOf('\uFFFD') >= 0 && !isUtf8(bytes))) {
            throw new Rejected(Reason.BAD_KEY, "the record key is not UTF-8 text. Write it with a string serializer.");
        }
        return key;
    }

    private static boolean isUtf8(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .hasRemaining();
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
