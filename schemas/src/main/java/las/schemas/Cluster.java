package las.schemas;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import las.avro.JobArrival;
import las.avro.PredictionUpdate;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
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
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** One pipeline's broker, registry and topics: makes the clients and codecs that talk to them. */
public final class Cluster {
    /** The longest key, in bytes of UTF-8. */
    public static final int MAX_KEY_BYTES = 1024;

    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(JobArrival.class.getPackageName())));
    }

    private final Map<String, String> kafka;
    private final RegistrySettings registrySettings;
    private final Topics topics;
    private @Nullable RegistryClient registry;

    /** A cluster that needs no credentials, with the default topic names. */
    public Cluster(String bootstrapServer, String registryUrl) {
        this(bootstrapServer, registryUrl, Topics.DEFAULT, Map.of(), Map.of());
    }

    /**
     * The two maps hold any settings for Kafka's clients and for the registry's. They may hold secrets. {@code
     * registryUrl} may be several URLs of one registry, with commas between.
     */
    public Cluster(
            String bootstrapServer,
            String registryUrl,
            Topics topics,
            Map<String, String> kafkaSettings,
            Map<String, String> registrySettings) {
        this.topics = topics;
        kafka = new HashMap<>(kafkaSettings);
        kafka.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServer);
        this.registrySettings = new RegistrySettings(registryUrl, registrySettings);
    }

    public Topics topics() {
        return topics;
    }

    /** A copy of the user's Kafka settings, with the bootstrap server. Never log it. */
    public Map<String, Object> kafkaSettings() {
        return new HashMap<>(kafka);
    }

    /**
     * Creates the topics that are missing and checks the rest. Fails within seconds when the broker is away. A topic
     * that this client may not see is left out, and so are those of queue reports and settings if it may not create them.
     *
     * @param partitions the number wanted; when empty, that of the existing input topics, or else a default
     * @return the number of partitions of each input topic; for a client that may see none, that of the commands
     */
    public int ensureTopics(OptionalInt partitions) {
        return TopicSetup.forProgram(this, partitions);
    }

    /**
     * The codec of the arrivals topic. Like the others, it fails at once when the registry is away. It registers its
     * schema if it may, and otherwise can still decode.
     */
    public Codec<JobArrival> arrivals() {
        return CodecFactory.arrivals(this).readerOrWriter();
    }

    public Codec<PredictionUpdate> predictions() {
        return CodecFactory.predictions(this).readerOrWriter();
    }

    public Codec<QueueReport> queueReports() {
        return CodecFactory.queueReports(this).readerOrWriter();
    }

    public Codec<SpeedCommand> commands() {
        return CodecFactory.commands(this).readerOrWriter();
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
        return Secrets.blank(Secrets.blank(text, kafka), registrySettings.values())
                .replaceFirst("\\.$", "");
    }

    String bootstrapServer() {
        return kafka.getOrDefault(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, "");
    }

    RegistrySettings registrySettings() {
        return registrySettings;
    }

    /** One client serves all the codecs, so that they agree on which server works. */
    synchronized RegistryClient registry() {
        if (registry == null) {
            registry = new RegistryClient(registrySettings);
        }
        return registry;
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
}
