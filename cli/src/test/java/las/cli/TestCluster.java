package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import las.avro.SpeedCommand;
import las.cli.dev.DevCluster;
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
import org.awaitility.Awaitility;

/** Topics of a test's own, on the real embedded broker. {@link #fresh()} shares one broker among the tests. */
record TestCluster(String bootstrapServer, String registryUrl, String prefix) {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static DevCluster shared;

    static {
        Awaitility.setDefaultTimeout(Processes.PATIENCE);
        // Otherwise a wait fails for an exception on any thread of this JVM, even one that an earlier test left.
        Awaitility.doNotCatchUncaughtExceptionsByDefault();
    }

    static synchronized TestCluster fresh() {
        if (shared == null) {
            try {
                shared = new DevCluster(Files.createTempDirectory(Path.of("target"), "broker"), 0, 0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new TestCluster(shared.bootstrapServer(), shared.registryUrl(), "test" + COUNT.incrementAndGet());
    }

    Cluster cluster() {
        return new Cluster(bootstrapServer, registryUrl, new Topics(prefix), Map.of(), Map.of());
    }

    List<String> options() {
        return List.of(
                "--bootstrap-server", bootstrapServer, "--schema-registry-url", registryUrl, "--topic-prefix", prefix);
    }

    /** A scheduler in this JVM, once it is ready. */
    SchedulerService scheduler(Settings settings, Path stateDir) {
        SchedulerService scheduler = new SchedulerService(
                cluster(),
                settings,
                new SchedulerService.Options(Timing.defaults(settings.step()), stateDir, OptionalInt.empty(), 10));
        Awaitility.await().atMost(Processes.PATIENCE).failFast(scheduler::check).until(scheduler::isReady);
        return scheduler;
    }

    /** Returns once the broker has every record. One may be larger than Kafka's limit, if it packs well. */
    void send(List<ProducerRecord<String, byte[]>> records) {
        try (Producer<String, byte[]> producer =
                cluster().producer(Map.of("compression.type", "gzip", "max.request.size", 20 << 20))) {
            records.forEach(record -> assertThat(producer.send(record)).succeedsWithin(Processes.PATIENCE));
        }
    }

    /** Every committed record that {@code topic} holds now, in order within each partition. */
    List<ConsumerRecord<String, byte[]>> records(String topic) {
        return records(cluster(), topic);
    }

    static List<ConsumerRecord<String, byte[]>> records(Cluster cluster, String topic) {
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        try (Consumer<String, byte[]> consumer = cluster.consumer(Map.of("fetch.max.wait.ms", 20))) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
            }
        }
        return records;
    }

    <T> List<T> values(Codec<T> codec) {
        return records(codec.topic()).stream()
                .map(record -> codec.decode(record.value()))
                .toList();
    }

    /** A live command that is valid for an hour, in a record that was sent at its start. */
    static ProducerRecord<String, byte[]> commandForAnHour(
            Codec<SpeedCommand> codec, String key, long step, Instant from, double speed) {
        SpeedCommand command = new SpeedCommand(
                key,
                step,
                from,
                from.plusSeconds(3600),
                3600 * speed,
                speed,
                0.0,
                "avr",
                false,
                0.0,
                0.0,
                0.0,
                null,
                null,
                null);
        return new ProducerRecord<>(codec.topic(), null, from.toEpochMilli(), key, codec.encode(command));
    }
}
