package las.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** Records a second through the scheduler, a count per key and a bare consumer, in turns on the same topic. */
final class Throughput {
    private static final int KEYS = 10_000;
    private static final int STEPS = 20;
    private static final int REQUESTS_PER_STEP = 10;
    private static final int RECORDS = KEYS * STEPS * REQUESTS_PER_STEP;
    private static final int ROUNDS = 7;

    /** Long enough that few further steps close during a run. Their commands are waited for too. */
    private static final Timing TIMING = Timing.defaults(Duration.ofMinutes(10));

    private final Bench bench;
    private final Cluster cluster;
    private final Codec<JobArrival> arrivals;
    private final long first = TIMING.openAt(System.currentTimeMillis()) - STEPS;

    private Throughput(Bench bench) {
        this.bench = bench;
        cluster = bench.cluster("throughput", Map.of());
        arrivals = cluster.arrivals();
    }

    public static void main(String[] args) throws InterruptedException {
        Throughput throughput = new Throughput(Bench.from(args));
        throughput.fill();
        List<String> names = List.of("bare consumer", "count, usual commits", "count, our commits", "scheduler");
        List<List<Double>> rounds = new ArrayList<>();
        for (int round = 0; round <= ROUNDS; round++) {
            rounds.add(List.of(
                    throughput.bareConsumer(),
                    throughput.count("count-" + round, Bench.USUAL_COMMIT_MILLIS),
                    throughput.count("count-again-" + round, Bench.OWN_COMMIT_MILLIS),
                    throughput.scheduler(round)));
        }
        List<List<Double>> warm = rounds.subList(1, rounds.size());
        for (int i = 0; i < names.size(); i++) {
            int column = i;
            List<Double> ratios = warm.stream()
                    .map(round -> round.get(names.size() - 1) / round.get(column))
                    .toList();
            System.out.printf(
                    "%s: median %,.0f records/s; scheduler / this = %.2f (%.2f to %.2f)%n",
                    names.get(i),
                    Bench.percentile(
                            warm.stream().map(round -> round.get(column)).toList(), 0.5),
                    Bench.percentile(ratios, 0.5),
                    Bench.percentile(ratios, 0),
                    Bench.percentile(ratios, 1));
        }
    }

    /** Live traffic of the last 20 steps, as a scheduler finds it after an outage. */
    private void fill() {
        long stepMillis = TIMING.step().toMillis();
        SplittableRandom random = new SplittableRandom(1);
        try (Producer<String, byte[]> producer = cluster.producer(Map.of("batch.size", 1 << 16))) {
            for (int i = 0; i < STEPS * REQUESTS_PER_STEP; i++) {
                Bench.sendToAll(
                        producer,
                        arrivals,
                        KEYS,
                        Instant.ofEpochMilli(first * stepMillis + i * stepMillis / REQUESTS_PER_STEP),
                        random);
            }
        }
    }

    private double bareConsumer() {
        try (Consumer<String, byte[]> reader = Bench.reader(cluster, arrivals.topic())) {
            double[] work = {0};
            long started = System.nanoTime();
            Bench.readToEnd(
                    reader, record -> work[0] += arrivals.decode(record.value()).getWork());
            return work[0] * 1e9 / (double) (System.nanoTime() - started);
        }
    }

    private double count(String group, int commitMillis) throws InterruptedException {
        Serde<JobArrival> serde =
                Serdes.serdeFrom((topic, value) -> arrivals.encode(value), (topic, bytes) -> arrivals.decode(bytes));
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(arrivals.topic(), Consumed.with(Serdes.String(), serde))
                .groupByKey()
                .count()
                .toStream()
                .to(
                        bench.cluster("counts", Map.of()).topics().commands(),
                        Produced.with(Serdes.String(), Serdes.Long()));
        try (Admin admin = cluster.admin();
                KafkaStreams streams = bench.baseline(group, builder.build(), commitMillis)) {
            long started = System.nanoTime();
            Bench.until(() -> streams.state().isRunningOrRebalancing() && committed(admin, group) >= RECORDS);
            return RECORDS * 1e9 / (double) (System.nanoTime() - started);
        }
    }

    /** The clock stops once every record is committed and so are the commands of all 20 steps. */
    private double scheduler(int round) throws InterruptedException {
        String group = "scheduler-" + round;
        try (Admin admin = cluster.admin();
                Consumer<String, byte[]> commands =
                        Bench.reader(cluster, cluster.topics().commands())) {
            commands.seekToEnd(commands.assignment());
            long before =
                    commands.assignment().stream().mapToLong(commands::position).sum();
            long nanos;
            try (SchedulerService scheduler =
                    bench.scheduler(bench.cluster("throughput", Map.of("application.id", group)), TIMING)) {
                long started = System.nanoTime();
                Bench.until(() -> scheduler.isAlive()
                        && committed(admin, group) >= RECORDS
                        && commands.endOffsets(commands.assignment()).values().stream()
                                                .mapToLong(Long::longValue)
                                                .sum()
                                        - before
                                >= KEYS * (TIMING.openAt(System.currentTimeMillis()) - first));
                nanos = System.nanoTime() - started;
            }
            double[] work = {0};
            Codec<SpeedCommand> codec = cluster.commands();
            Bench.readToEnd(
                    commands, record -> work[0] += codec.decode(record.value()).getArrivedWork());
            if (work[0] != RECORDS) {
                throw new IllegalStateException("the commands account for " + work[0] + " of " + RECORDS + " requests");
            }
            return RECORDS * 1e9 / (double) nanos;
        }
    }

    private static long committed(Admin admin, String group) {
        return admin
                .listConsumerGroupOffsets(group)
                .partitionsToOffsetAndMetadata()
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .values()
                .stream()
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }
}
