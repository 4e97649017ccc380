package las.schemas;

import java.time.Instant;
import java.util.List;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;

/**
 * Makes the codec of one topic, for a client that reads it or for one that writes it. Either fails at once when the
 * registry is away. Internal.
 */
public final class CodecFactory<T extends SpecificRecord> {
    private final Cluster cluster;
    private final String topic;
    private final Class<T> type;

    /** Any serde registers its schema when it first writes, so writing this is how it is made to. */
    private final T sample;

    private CodecFactory(Cluster cluster, String topic, Class<T> type, T sample) {
        this.cluster = cluster;
        this.topic = topic;
        this.type = type;
        this.sample = sample;
    }

    public static CodecFactory<JobArrival> arrivals(Cluster cluster) {
        JobArrival sample = new JobArrival(Instant.EPOCH, 0.0, null, null);
        return new CodecFactory<>(cluster, cluster.topics().arrivals(), JobArrival.class, sample);
    }

    public static CodecFactory<PredictionUpdate> predictions(Cluster cluster) {
        PredictionUpdate sample = new PredictionUpdate(Instant.EPOCH, Instant.EPOCH, 1L, List.of(), null);
        return new CodecFactory<>(cluster, cluster.topics().predictions(), PredictionUpdate.class, sample);
    }

    public static CodecFactory<QueueReport> queueReports(Cluster cluster) {
        QueueReport sample = new QueueReport(Instant.EPOCH, 0.0, List.of());
        return new CodecFactory<>(cluster, cluster.topics().queueReports(), QueueReport.class, sample);
    }

    public static CodecFactory<SpeedCommand> commands(Cluster cluster) {
        SpeedCommand sample = new SpeedCommand();
        sample.setKey("");
        sample.setPolicy("");
        sample.setValidFrom(Instant.EPOCH);
        sample.setValidUntil(Instant.EPOCH);
        return new CodecFactory<>(cluster, cluster.topics().commands(), SpeedCommand.class, sample);
    }

    /** Registers nothing. */
    public Codec<T> reader() {
        if (cluster.registrySettings().serdeClass().isEmpty()) {
            try {
                cluster.registry().checkAnswers();
            } catch (RegistryClient.Unavailable e) {
                throw new ServiceException(String.valueOf(e.getMessage()), e);
            }
        }
        return codec();
    }

    public Codec<T> writer() {
        Codec<T> codec = codec();
        codec.register(sample);
        return codec;
    }

    /** For a user's program, which may do either. One that may not register the schema learns so if it writes. */
    Codec<T> readerOrWriter() {
        Codec<T> codec = codec();
        codec.registerIfAllowed(sample);
        return codec;
    }

    private Codec<T> codec() {
        RegistrySettings settings = cluster.registrySettings();
        Serde<T> serde = settings.serdeClass()
                .map(this::plugIn)
                .orElseGet(() -> new AvroSerde<>(type, cluster.registry(), settings.registers()));
        return new Codec<>(topic, type, serde);
    }

    @SuppressWarnings("unchecked") // Codec checks the type of each value that it decodes.
    private Serde<T> plugIn(String className) {
        try {
            Serde<T> serde = Utils.newInstance(className, Serde.class);
            serde.configure(cluster.registrySettings().forSerdeClass(), false);
            return serde;
        } catch (ClassNotFoundException | ClassCastException | KafkaException e) {
            throw new ServiceException("the registry setting " + RegistrySettings.SERDE_CLASS + " names " + className
                    + ", which is not a usable Serde (" + cluster.explain(e) + "). Put its jar on LAS_CLASSPATH.");
        }
    }
}
