package las.benchmarks;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.clock.Timing;
import las.stream.output.Rejected;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;

/**
 * One instance with very many live keys, in one-minute steps. Young keys get half an hour of history through the input
 * topic. Old ones have seen a week, and are restored from a changelog that holds copies of simulated keys.
 */
final class ManyKeys {
    private static final Timing TIMING = Timing.defaults(Duration.ofMinutes(1));
    private static final int HISTORY_STEPS = 30;
    private static final int SIMULATED_KEYS = 64;
    private static final int LIVE_STEPS = 3;

    private final Bench bench;
    private final Cluster cluster;
    private final Codec<JobArrival> arrivals;
    private final Codec<SpeedCommand> commands;
    private final SplittableRandom random = new SplittableRandom(1);
    private final int keys;
    private long committed;

    private ManyKeys(Bench bench, int keys) {
        this.bench = bench;
        this.keys = keys;
        cluster = bench.cluster("keys", Map.of());
        arrivals = cluster.arrivals();
        commands = cluster.commands();
    }

    /** After the arguments of {@link Bench} come the number of keys, and {@code young} or {@code old}. */
    public static void main(String[] args) throws InterruptedException, Rejected {
        ManyKeys run = new ManyKeys(Bench.from(args), Integer.parseInt(args[5]));
        try (Producer<String, byte[]> producer = run.cluster.producer(Map.of("batch.size", 1 << 17))) {
            if (args[6].equals("old")) {
                run.storeAWeek(producer);
            } else {
                run.sendHistory(producer);
            }
            producer.flush();
            run.measure(producer);
        }
    }

    private void sendHistory(Producer<String, byte[]> producer) {
        Instant now = Instant.now();
        for (int ago = HISTORY_STEPS; ago > 0; ago--) {
            Bench.sendToAll(producer, arrivals, keys, now.minus(TIMING.step().multipliedBy(ago)), random);
        }
    }

    private void storeAWeek(Producer<String, byte[]> producer) throws InterruptedException, Rejected {
        // A scheduler makes its own changelog topic.
        bench.scheduler(cluster, TIMING).close();
        Duration age = Duration.ofDays(8);
        SimulatedKeys simulated =
                new SimulatedKeys(TIMING, SIMULATED_KEYS, openStep() - 1 - age.dividedBy(TIMING.step()));
        simulated.live(age, new SimulatedKeys.Traffic(1, false));
        Map<String, List<KeyValue<Bytes, byte[]>>> pages = simulated.pages();
        int partitions = producer.partitionsFor(arrivals.topic()).size();
        Map<String, Object> settings = Map.of("bootstrap.servers", bench.bootstrapServer(), "batch.size", 1 << 17);
        long bytes = 0;
        try (var raw = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (int i = -partitions; i < keys; i++) {
                String key = i < 0 ? "" : Bench.key(i);
                int partition = i < 0
                        ? i + partitions
                        : Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitions;
                for (var page : Objects.requireNonNull(pages.get(i < 0 ? "" : Bench.key(i % SIMULATED_KEYS)))) {
                    byte[] storeKey = SimulatedKeys.renamed(page.key, key);
                    var unused =
                            raw.send(new ProducerRecord<>(Bench.changelog(cluster), partition, storeKey, page.value));
                    bytes += storeKey.length + page.value.length;
                }
            }
        }
        System.out.printf("The changelog holds %,d MB.%n", bytes >> 20);
    }

    private void measure(Producer<String, byte[]> producer) throws InterruptedException {
        long heapBefore = Bench.usedHeap();
        long started = System.currentTimeMillis();
        try (SchedulerService scheduler = bench.scheduler(cluster, TIMING);
                Consumer<String, byte[]> reader = Bench.reader(cluster, commands.topic());
                Consumer<String, byte[]> changelog = Bench.reader(cluster, Bench.changelog(cluster))) {
            long ready = System.currentTimeMillis();
            awaitStep(reader, openStep() - 1);
            System.out.printf(
                    "Ready after %.1f s, and every key had caught up after %.1f s.%n",
                    (double) (ready - started) / 1000, (double) (System.currentTimeMillis() - started) / 1000);
            awaitStep(reader, openStep());
            changelog.seekToEnd(changelog.assignment());
            changelog.assignment().forEach(changelog::position);

            List<Double> millis = new ArrayList<>();
            for (int step = 0; step < LIVE_STEPS; step++) {
                long open = openStep();
                Bench.sendToAll(producer, arrivals, keys, Instant.now(), random);
                awaitStep(reader, open);
                millis.add((double) (System.currentTimeMillis() - TIMING.closeMillis(open)));
            }
            scheduler.check();
            long[] bytes = {0};
            Bench.readToEnd(
                    changelog,
                    record -> bytes[0] += record.serializedKeySize() + Math.max(0, record.serializedValueSize()));
            // The scheduler counts a command when it writes it, so any that were rolled back show here.
            double written = scheduler
                    .metrics()
                    .lines()
                    .filter(line -> line.startsWith("las_commands_total"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".* ", "")))
                    .sum();
            long heap = Bench.usedHeap();
            System.out.printf(
                    "%,d keys: a step takes %s ms, %.1f us a key; heap %,d of %,d MB, %,d bytes a key; changelog %,d bytes a key and step; %.0f commands rolled back%n",
                    keys,
                    millis,
                    1000 * Bench.percentile(millis, 0.5) / keys,
                    heap >> 20,
                    Runtime.getRuntime().maxMemory() >> 20,
                    (heap - heapBefore) / keys,
                    bytes[0] / keys / LIVE_STEPS,
                    written - (double) committed);
        }
    }

    private static long openStep() {
        return TIMING.openAt(System.currentTimeMillis());
    }

    /** Returns once every key's command for {@code step} has been read. */
    private void awaitStep(Consumer<String, byte[]> reader, long step) throws InterruptedException {
        BitSet done = new BitSet(keys);
        Bench.until(() -> {
            Bench.readToEnd(reader, record -> {
                committed++;
                if (commands.decode(record.value()).getStep() >= step) {
                    done.set(Bench.numberOf(record.key()));
                }
            });
            return done.cardinality() == keys;
        });
    }
}
