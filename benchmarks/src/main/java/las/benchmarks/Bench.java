package las.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import las.avro.JobArrival;
import las.core.Settings;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.schemas.Topics;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/** What the pipeline benchmarks share. The broker is a process of its own, which {@code benchmarks/run} starts. */
record Bench(String bootstrapServer, String registryUrl, Path scratch) {
    private static final Duration PATIENCE = Duration.ofMinutes(20);
    private static final int MOST_KEYS = 1_000_000;

    // The commit interval of Kafka Streams under exactly once, and the scheduler's.
    static final int USUAL_COMMIT_MILLIS = 100;
    static final int OWN_COMMIT_MILLIS = 500;

    /** From the line that {@code las dev} prints, followed by a directory. */
    static Bench from(String[] args) {
        return new Bench(args[1], args[3], Path.of(args[4]));
    }

    Cluster cluster(String prefix, Map<String, String> settings) {
        Cluster cluster = new Cluster(bootstrapServer, registryUrl, new Topics(prefix), settings, Map.of());
        cluster.ensureTopics(OptionalInt.empty());
        return cluster;
    }

    /** The default policy, with a deadline of 20 steps. */
    static Settings settings(Timing timing) {
        return Settings.builder()
                .step(timing.step())
                .deadline(timing.step().multipliedBy(20))
                .build();
    }

    static String changelog(Cluster cluster) {
        return cluster.topics().prefix() + ".scheduler-lanes-changelog";
    }

    /** The names of the first million keys have the same length. */
    static String key(int number) {
        return "host" + String.valueOf(MOST_KEYS + number).substring(1);
    }

    static int numberOf(String key) {
        return Integer.parseInt(key, "host".length(), key.length(), 10);
    }

    /** Returns once it runs. */
    SchedulerService scheduler(Cluster cluster, Timing timing) throws InterruptedException {
        SchedulerService scheduler = new SchedulerService(
                cluster,
                settings(timing),
                new SchedulerService.Options(
                        timing, newDirectory(), OptionalInt.empty(), 100, Optional.empty(), false, MOST_KEYS));
        until(() -> {
            scheduler.check();
            return scheduler.isReady();
        });
        return scheduler;
    }

    /** A topology to compare with, under the scheduler's own guarantee and batch size. Its cache holds all keys. */
    KafkaStreams baseline(String applicationId, Topology topology, int commitMillis) throws InterruptedException {
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServer);
        settings.put(StreamsConfig.STATE_DIR_CONFIG, newDirectory().toString());
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 32 << 20);
        settings.put(StreamsConfig.POLL_MS_CONFIG, 10);
        settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, commitMillis);
        settings.put("batch.size", 1 << 17);
        KafkaStreams streams = new KafkaStreams(topology, settings);
        streams.start();
        until(() -> streams.state() == KafkaStreams.State.RUNNING);
        return streams;
    }

    private Path newDirectory() {
        return scratch.resolve(UUID.randomUUID().toString());
    }

    /** Sends one request for each of {@code keys} keys, as if at {@code time}. */
    static void sendToAll(
            Producer<String, byte[]> producer,
            Codec<JobArrival> codec,
            int keys,
            Instant time,
            SplittableRandom random) {
        byte[] request = codec.encode(new JobArrival(time, 1.0, null, null));
        int first = random.nextInt(keys);
        for (int i = 0; i < keys; i++) {
            var unused = producer.send(
                    new ProducerRecord<>(codec.topic(), null, time.toEpochMilli(), key((first + i) % keys), request));
        }
    }

    /** A consumer of all of {@code topic}, from its start. */
    static Consumer<String, byte[]> reader(Cluster cluster, String topic) {
        Consumer<String, byte[]> consumer =
                cluster.consumer(Map.of("auto.offset.reset", "earliest", "max.poll.records", 5_000));
        consumer.assign(consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
        return consumer;
    }

    /** Hands out the committed records from where {@code reader} stands to the present end. */
    static void readToEnd(
            Consumer<String, byte[]> reader, java.util.function.Consumer<ConsumerRecord<String, byte[]>> records) {
        Map<TopicPartition, Long> ends = reader.endOffsets(reader.assignment());
        while (ends.entrySet().stream().anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
            reader.poll(Duration.ofMillis(100)).forEach(records);
        }
    }

    static void until(BooleanSupplier done) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new IllegalStateException("the benchmark made no headway in " + PATIENCE);
            }
            Thread.sleep(20);
        }
    }

    static double percentile(List<Double> values, double share) {
        return values.stream().sorted().toList().get((int) (share * (values.size() - 1)));
    }

    static long usedHeap() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }
}
