package las.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.avro.WaitingWork;
import las.producer.watch.kafka.KafkaWatch;
import las.producer.watch.kafka.OffsetReset;
import las.schemas.Cluster;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A real consumer group on the embedded broker. */
class WatchKafkaIT {
    private final TestCluster test = TestCluster.fresh();
    private final Cluster cluster = test.cluster();
    private final String topic = test.prefix() + "-jobs";
    private final String group = test.prefix() + "-workers";
    private final Admin admin = cluster.admin();
    private final Producer<String, byte[]> producer = cluster.producer(Map.of());
    private final Watched watched = new Watched();
    private KafkaWatch watch;

    @AfterEach
    void close() {
        if (watch != null) {
            watch.close();
        }
        producer.close();
        admin.close();
    }

    private void create(int partitions) throws ExecutionException, InterruptedException {
        admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1)))
                .all()
                .get();
    }

    private void watch(Set<String> topics, OffsetReset reset) {
        var options = new KafkaWatch.Options(group, topics, "key", reset, Duration.ofMillis(250));
        watch = new KafkaWatch(cluster, options, Clock.systemUTC(), watched.problems);
    }

    private void expect(int arrived, int depth) {
        watched.until(watch, () -> assertThat(watched.arrivedAndDepth("key")).containsExactly(arrived, depth));
    }

    private void produce(Producer<String, byte[]> through, int partition, int records, Long timestamp) {
        assertThat(IntStream.range(0, records)
                        .mapToObj(i -> through.send(new ProducerRecord<>(topic, partition, timestamp, "", new byte[1])))
                        .toList())
                .allSatisfy(sent -> assertThat(sent).succeedsWithin(Processes.PATIENCE));
    }

    private void produce(int partition, int records) {
        produce(producer, partition, records, null);
    }

    private void setCommit(int partition, long offset) throws ExecutionException, InterruptedException {
        admin.alterConsumerGroupOffsets(
                        group, Map.of(new TopicPartition(topic, partition), new OffsetAndMetadata(offset)))
                .all()
                .get();
    }

    /** Joins the group, commits after each record as many workers do, and leaves. */
    private void consume(int records) {
        Map<String, Object> settings = new HashMap<>(cluster.kafkaSettings());
        settings.putAll(Map.of(
                "group.id",
                group,
                "enable.auto.commit",
                false,
                "auto.offset.reset",
                "earliest",
                "isolation.level",
                "read_committed",
                "fetch.max.wait.ms",
                20,
                "max.poll.records",
                1));
        try (Consumer<String, String> consumer =
                new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            consumer.subscribe(List.of(topic));
            for (int done = 0; done < records; done++) {
                ConsumerRecords<String, String> polled = await().pollInSameThread()
                        .pollInterval(Duration.ofMillis(1))
                        .until(() -> consumer.poll(Duration.ofMillis(50)), some -> !some.isEmpty());
                polled.forEach(record -> consumer.commitSync(Map.of(
                        new TopicPartition(topic, record.partition()), new OffsetAndMetadata(record.offset() + 1))));
            }
        }
    }

    @Test
    void theCommandPublishesAGroupsArrivalsAndDepthAndSaysWhenItEnds() throws Exception {
        create(2);
        produce(0, 10);
        consume(4);
        var reports = cluster.queueReports();
        cluster.ensureTopics(OptionalInt.empty());

        try (Background command = new Background(
                List.of("watch", "kafka", "--group", group, "--on-exit", "drain", "--interval", "50ms"),
                List.of("--watched-bootstrap-server", test.bootstrapServer(), "--watched-kafka", "client.id=watch"),
                test.options())) {
            await().failFast(command::check).until(() -> !test.values(reports).isEmpty());
            produce(1, 20);
            await().untilAsserted(() -> assertThat(test.values(reports))
                    .map(QueueReport::getDepth)
                    .startsWith(6.0)
                    .endsWith(26.0));
            consume(26);
            await().untilAsserted(() ->
                    assertThat(test.values(reports)).map(QueueReport::getDepth).endsWith(0.0));
        }

        List<JobArrival> arrivals = test.values(cluster.arrivals());
        assertThat(arrivals.stream().mapToDouble(JobArrival::getWork).sum()).isEqualTo(20);
        assertThat(arrivals.get(0).getHeartbeat().getSource()).startsWith("watch kafka " + group + " on ");
        assertThat(arrivals.get(arrivals.size() - 1).getHeartbeat().getNextWithinMillis())
                .isZero();
        assertThat(test.records(reports.topic()))
                .allMatch(record -> record.key().equals(group));
    }

    @Test
    void lagAtTheStartIsDatedAndIsNoArrival() throws Exception {
        create(2);
        long hourAgo = System.currentTimeMillis() - 3_600_000;
        long minuteAgo = hourAgo + 3_540_000;
        produce(producer, 0, 5, hourAgo - 86_400_000);
        produce(producer, 0, 10, hourAgo);
        produce(producer, 0, 20, minuteAgo);
        produce(producer, 1, 7, minuteAgo);
        setCommit(0, 8);
        watch(Set.of(), OffsetReset.EARLIEST);

        expect(0, 34);
        assertThat(ages()).isEqualTo(Map.of(hourAgo, 7.0, minuteAgo, 27.0));

        produce(0, 3);
        setCommit(0, 30);
        expect(3, 15);
        assertThat(ages()).isEqualTo(Map.of(minuteAgo, 12.0));

        setCommit(0, 36);
        setCommit(1, 7);
        expect(3, 2);
        assertThat(ages()).isEmpty();
    }

    private Map<Long, Double> ages() {
        Map<Long, Double> ages = new HashMap<>();
        for (WaitingWork part : watched.lastReport("key").getAges()) {
            ages.merge(part.getSince().toEpochMilli(), part.getWork(), Double::sum);
        }
        return ages;
    }

    @Test
    void markersAndAbortedRecordsAtTheHeadAreNoDepthButAnOpenTransactionIs() throws Exception {
        create(1);
        watch(Set.of(topic), OffsetReset.EARLIEST);
        expect(0, 0);
        try (Producer<String, byte[]> transactional = cluster.producer(Map.of("transactional.id", topic))) {
            transactional.initTransactions();
            transactional.beginTransaction();
            produce(transactional, 0, 3, null);
            transactional.commitTransaction();
            expect(4, 4);
            consume(3);
            expect(4, 0);

            transactional.beginTransaction();
            produce(transactional, 0, 5, null);
            expect(9, 5);
            transactional.abortTransaction();
            expect(10, 0);
        }
        produce(0, 2);
        expect(12, 2);
    }

    @Test
    void retentionResetsNewPartitionsAndANewTopicInventNoWork() throws Exception {
        create(1);
        produce(0, 10);
        watch(Set.of(topic), OffsetReset.EARLIEST);
        expect(0, 10);
        assertThat(watched.notes).anyMatch(note -> note.contains(group + "\" does not exist yet"));

        setCommit(0, 2);
        admin.deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(6)))
                .all()
                .get();
        expect(0, 4);
        setCommit(0, 10);
        expect(0, 0);
        setCommit(0, 7);
        expect(0, 3);
        setCommit(0, 1000);
        expect(0, 4);

        admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(2))).all().get();
        produce(1, 5);
        expect(5, 9);

        admin.deleteTopics(List.of(topic)).all().get();
        watched.until(
                watch, () -> assertThat(watched.notes).anyMatch(note -> note.contains(topic + "\" does not exist")));
        assertThat(watched.lastReport("key").getDepth()).isEqualTo(9);
        create(1);
        try (Producer<String, byte[]> fresh = cluster.producer(Map.of())) {
            produce(fresh, 0, 25, null);
        }
        expect(30, 25);
    }

    @Test
    void consumersThatBeginAtTheLatestOweOnlyWhatComesLater() throws Exception {
        create(1);
        produce(0, 10);
        watch(Set.of(topic), OffsetReset.LATEST);
        expect(0, 0);

        produce(0, 3);
        expect(3, 3);
    }

    @Test
    void aGroupThatDoesNotExistIsNoDepthOfZero() throws Exception {
        watch(Set.of(), OffsetReset.EARLIEST);

        watched.until(
                watch,
                () -> assertThat(watched.notes).anyMatch(note -> note.contains("does not exist. Check --group")));

        assertThat(watched.reports("key")).isEmpty();
        assertThat(watched.arrivals("key")).isEmpty();
    }

    @Test
    void theWatchedClustersSecretsStayOutOfErrors() {
        Las.Result result = Las.runWith(
                Map.of("LAS_WATCHED_KAFKA_SASL_JAAS_CONFIG", "a.Module required password=open hunter2;"),
                List.of("watch", "kafka", "--group", group, "--watched-bootstrap-server", test.bootstrapServer()),
                List.of(
                        "--watched-kafka",
                        "security.protocol=SASL_PLAINTEXT",
                        "--watched-kafka",
                        "sasl.mechanism=PLAIN"),
                test.options());

        assertThat(result.err()).contains("***", "--watched-kafka").doesNotContain("hunter2");
        assertThat(Las.run("watch", "kafka", "--group", group, "--watched-kafka", "hunter2")
                        .err())
                .startsWith("las: ")
                .doesNotContain("hunter2");
    }
}
