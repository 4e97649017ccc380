package las.schemas;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/** One pipeline's broker, registry and topics: makes the clients and codecs that talk to them. */
public final class Cluster {
    /** The longest key, in bytes of UTF-8. */
    public static final int MAX_KEY_BYTES = 1024;

    /** The registry setting that names a {@link Serde} class to use in place of ours. */
    private static final String SERDE_CLASS = "serde.class";

    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(JobArrival.class.getPackageName())));
    }

    private final Map<String, String> kafka;
    private final Map<String, String> registry;
    private final Topics topics;

    /** A cluster that needs no credentials, with the default topic names. */
    public Cluster(String bootstrapServer, String registryUrl) {
        this(bootstrapServer, registryUrl, Topics.DEFAULT, Map.of(), Map.of());
    }

    /** The two maps hold any settings for Kafka's clients and for the registry's. They may hold secrets. */
    public Cluster(
            String bootstrapServer,
            String registryUrl,
            Topics topics,
            Map<String, String> kafkaSettings,
            Map<String, String> registrySettings) {
        this.topics = topics;
        kafka = new HashMap<>(kafkaSettings);
        kafka.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServer);
        registry = new HashMap<>(registrySettings);
        registry.put(RegistryClient.URL, RegistryClient.parse(registryUrl).toString());
    }

    public Topics topics() {
        return topics;
    }

    /** A copy of the user's Kafka settings, with the bootstrap server. Never log it. */
    public Map<String, Object> kafkaSettings() {
        return new HashMap<>(kafka);
    }

    /**
     * Creates the topics that are missing and checks the rest. Fails within seconds when the broker is away. The topic
     * of queue reports is left out if this client may not see or create it, since most clients do not need it.
     *
     * @param partitions the number wanted; when empty, that of the existing input topics, or else a default
     * @return the number of partitions of each input topic
     */
    public int ensureTopics(OptionalInt partitions) {
        return new TopicSetup(this).ensure(partitions, false);
    }

    /** The codec of the arrivals topic. Like the others, it fails at once when the registry is away. */
    public Codec<JobArrival> arrivals() {
        return codec(topics.arrivals(), JobArrival.class, new JobArrival(Instant.EPOCH, 0.0, null, null));
    }

    public Codec<PredictionUpdate> predictions() {
        PredictionUpdate sample = new PredictionUpdate(Instant.EPOCH, Instant.EPOCH, 1L, List.of(), null);
        return codec(topics.predictions(), PredictionUpdate.class, sample);
    }

    public Codec<QueueReport> queueReports() {
        return codec(topics.queueReports(), QueueReport.class, new QueueReport(Instant.EPOCH, 0.0, List.of()));
    }

    public Codec<SpeedCommand> commands() {
        SpeedCommand sample = new SpeedCommand();
        sample.setKey("");
        sample.setPolicy("");
        sample.setValidFrom(Instant.EPOCH);
        sample.setValidUntil(Instant.EPOCH);
        return codec(topics.commands(), SpeedCommand.class, sample);
    }

    /** An idempotent producer. {@code defaults} yield to the user's settings. */
    public Producer<String, byte[]> producer(Map<String, ?> defaults) {
        Map<String, Object> settings = over(defaults);
        settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        return open(() -> new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer()));
    }

    /** A consumer of committed records only, in no group. {@code defaults} yield to the user's settings. */
    public Consumer<String, byte[]> consumer(Map<String, ?> defaults) {
        Map<String, Object> settings = over(defaults);
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.keySet().removeAll(Set.of("group.id", "group.instance.id", "enable.auto.commit"));
        return open(() -> new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer()));
    }

    public Admin admin() {
        return open(() -> Admin.create(kafkaSettings()));
    }

    /** The root cause of {@code failure} in words, with every secret setting of this cluster blanked out. */
    public String explain(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String text = root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
        return Secrets.blank(Secrets.blank(text, kafka), registry).replaceFirst("\\.$", "");
    }

    String bootstrapServer() {
        return kafka.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
    }

    private Map<String, Object> over(Map<String, ?> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.putAll(kafka);
        return settings;
    }

    private <C> C open(Supplier<C> client) {
        try {
            return client.get();
        } catch (KafkaException e) {
            // The cause is left out: Kafka quotes the settings that it cannot parse, passwords included.
            throw new ServiceException("cannot set up a Kafka client for " + bootstrapServer() + ": " + explain(e)
                    + ". Check --bootstrap-server and the --kafka settings.");
        }
    }

    private <T extends SpecificRecord> Codec<T> codec(String topic, Class<T> type, T sample) {
        String custom = registry.get(SERDE_CLASS);
        Codec<T> codec = new Codec<>(topic, type, custom == null ? new AvroSerde<>(type, registry) : plugIn(custom));
        codec.register(sample);
        return codec;
    }

    @SuppressWarnings("unchecked") // Codec checks the type of each value that it decodes.
    private <T> Serde<T> plugIn(String className) {
        try {
            Serde<T> serde = Utils.newInstance(className, Serde.class);
            serde.configure(registry, false);
            return serde;
        } catch (ClassNotFoundException | ClassCastException | KafkaException e) {
            throw new ServiceException("the registry setting " + SERDE_CLASS + " names " + className
                    + ", which is not a usable Serde (" + explain(e) + "). Put its jar on LAS_CLASSPATH.");
        }
    }
}
