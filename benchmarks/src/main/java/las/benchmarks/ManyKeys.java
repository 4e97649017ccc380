package las.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.avro.SpeedCommand;
import las.schemas.Cluster;
import las.schemas.Codec;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/** One instance with 10,000 and then 100,000 live keys, in one-minute steps. Each key first gets 30 steps of history. */
final class ManyKeys {
    private static final Timing TIMING = Timing.defaults(Duration.ofMinutes(1));
    private static final int HISTORY_STEPS = 30;
    private static final int LIVE_STEPS = 3;

    private ManyKeys() {}

    public static void main(String[] args) throws InterruptedException {
        for (int keys : new int[] {10_000, 100_000}) {
            run(Bench.from(args), keys);
        }
    }

    private static void run(Bench bench, int keys) throws InterruptedException {
        Cluster cluster = bench.cluster("keys" + keys, Map.of());
        Codec<JobArrival> arrivals = cluster.arrivals();
        Codec<SpeedCommand> commands = cluster.commands();
        SplittableRandom random = new SplittableRandom(1);
        long heapBefore = Bench.usedHeap();
        try (Producer<String, byte[]> producer = cluster.producer(Map.of())) {
            Instant now = Instant.now();
            for (int ago = HISTORY_STEPS; ago > 0; ago--) {
                Bench.sendToAll(
                        producer, arrivals, keys, now.minus(TIMING.step().multipliedBy(ago)), random);
            }
            producer.flush();
            try (SchedulerService scheduler = bench.scheduler(cluster, TIMING);
                    Consumer<String, byte[]> reader = Bench.reader(cluster, commands.topic());
                    Consumer<String, byte[]> changelog =
                            Bench.reader(cluster, cluster.topics().prefix() + ".scheduler-lanes-changelog")) {
                long[] committed = {0};
                awaitStep(reader, commands, keys, openStep() - 1, committed);
                awaitStep(reader, commands, keys, openStep(), committed);
                changelog.seekToEnd(changelog.assignment());
                changelog.assignment().forEach(changelog::position);
                List<Double> millis = new ArrayList<>();
                for (int step = 0; step < LIVE_STEPS; step++) {
                    Bench.sendToAll(producer, arrivals, keys, Instant.now(), random);
                    millis.add(awaitStep(reader, commands, keys, openStep(), committed));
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
                System.out.printf(
                        "%,d keys: a step takes %s ms, %.1f us a key; heap %,d MB, %,d bytes a key; changelog %,d bytes a key and step; %.0f commands rolled back%n",
                        keys,
                        millis,
                        1000 * Bench.percentile(millis, 0.5) / keys,
                        Bench.usedHeap() >> 20,
                        (Bench.usedHeap() - heapBefore) / keys,
                        bytes[0] / keys / LIVE_STEPS,
                        written - (double) committed[0]);
            }
        }
    }

    private static long openStep() {
        return (System.currentTimeMillis() - TIMING.grace().toMillis())
                / TIMING.step().toMillis();
    }

    /** Returns the milliseconds from the close of {@code step} until every key's command for it was read. */
    private static double awaitStep(
            Consumer<String, byte[]> reader, Codec<SpeedCommand> codec, int keys, long step, long[] committed)
            throws InterruptedException {
        Set<String> done = new HashSet<>();
        Bench.until(() -> {
            Bench.readToEnd(reader, record -> {
                committed[0]++;
                if (codec.decode(record.value()).getStep() >= step) {
                    done.add(record.key());
                }
            });
            return done.size() == keys;
        });
        return (double) (System.currentTimeMillis()
                - (step + 1) * TIMING.step().toMillis()
                - TIMING.grace().toMillis());
    }
}
