package las.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/**
 * From the close of a step to the reading of its committed command, for 1,000 live keys that each get an arrival and a queue
 * report a second. The baseline passes on the arrivals alone, timed from their sending, and commits at the usual interval, which is shorter than the scheduler's.
 */
final class Latency {
    private static final int KEYS = 1_000;
    private static final int WARM_UP_SECONDS = 30;
    private static final int SECONDS = 90;

    private Latency() {}

    public static void main(String[] args) throws InterruptedException {
        Bench bench = Bench.from(args);
        Cluster plain = bench.cluster("pass", Map.of());
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(plain.topics().arrivals(), Consumed.with(Serdes.String(), Serdes.ByteArray()))
                .to(plain.topics().commands(), Produced.with(Serdes.String(), Serdes.ByteArray()));
        KafkaStreams passThrough = bench.baseline("pass", builder.build(), Bench.USUAL_COMMIT_MILLIS);
        double baseline = measure("pass-through", plain, ConsumerRecord::timestamp);
        passThrough.close();

        Cluster live = bench.cluster("latency", Map.of());
        Codec<SpeedCommand> commands = live.commands();
        try (SchedulerService scheduler = bench.scheduler(live, Timing.defaults(Duration.ofSeconds(1)))) {
            double own = measure(
                    "scheduler",
                    live,
                    record -> commands.decode(record.value()).getValidFrom().toEpochMilli());
            scheduler.check();
            System.out.printf("p99, scheduler / pass-through = %.2f%n", own / baseline);
        }
    }

    private static double measure(
            String name, Cluster cluster, ToLongFunction<ConsumerRecord<String, byte[]>> startMillis) {
        List<Double> delays = new ArrayList<>();
        Codec<JobArrival> arrivals = cluster.arrivals();
        Codec<QueueReport> reports = cluster.queueReports();
        SplittableRandom random = new SplittableRandom(1);
        try (Producer<String, byte[]> producer = cluster.producer(Map.of());
                Consumer<String, byte[]> reader =
                        Bench.reader(cluster, cluster.topics().commands())) {
            long begun = System.currentTimeMillis();
            for (int second = 0; second < WARM_UP_SECONDS + SECONDS; second++) {
                Bench.sendToAll(producer, arrivals, KEYS, Instant.now(), random);
                for (int key = 0; key < KEYS; key++) {
                    byte[] report =
                            reports.encode(new QueueReport(Instant.now(), (double) random.nextInt(5, 15), List.of()));
                    var unused = producer.send(new ProducerRecord<>(reports.topic(), Bench.key(key), report));
                }
                // A little jitter keeps the sending from locking on to the commits.
                long next = begun + 1000L * (second + 1) + random.nextInt(100);
                while (System.currentTimeMillis() < next) {
                    for (ConsumerRecord<String, byte[]> record : reader.poll(Duration.ofMillis(5))) {
                        if (second >= WARM_UP_SECONDS) {
                            delays.add((double) (System.currentTimeMillis() - startMillis.applyAsLong(record)));
                        }
                    }
                }
            }
        }
        System.out.printf(
                "%s: %,d records, median %.0f ms, p99 %.0f ms%n",
                name, delays.size(), Bench.percentile(delays, 0.5), Bench.percentile(delays, 0.99));
        return Bench.percentile(delays, 0.99);
    }
}
