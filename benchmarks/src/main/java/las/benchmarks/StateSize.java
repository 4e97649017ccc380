package las.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import las.core.Scheduler;
import las.core.Settings;
import las.core.StateSink;
import las.schemas.Cluster;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/** The state of one key once it has seen a whole week, and what retired keys leave in the real changelog. */
final class StateSize {
    private static final int KEYS = 500;

    private static final class CountingSink implements StateSink {
        final Map<Long, Integer> sizes = new HashMap<>();
        long written;

        @Override
        public void put(long page, byte[] bytes) {
            sizes.put(page, bytes.length);
            written += bytes.length;
        }

        @Override
        public void remove(long page) {
            sizes.remove(page);
        }

        @Override
        public void clear() {
            sizes.clear();
        }
    }

    private StateSize() {}

    public static void main(String[] args) throws InterruptedException {
        afterAWeek(Duration.ofMinutes(10));
        afterAWeek(Duration.ofMinutes(1));
        retired(Bench.from(args));
    }

    private static void afterAWeek(Duration step) {
        Settings settings =
                Settings.builder().step(step).deadline(step.multipliedBy(20)).build();
        long steps = Duration.ofDays(8).dividedBy(step);
        SplittableRandom random = new SplittableRandom(1);
        CountingSink sink = new CountingSink();
        List<Scheduler> schedulers = new ArrayList<>();
        long heapBefore = Bench.usedHeap();
        for (int key = 0; key < KEYS; key++) {
            Scheduler scheduler = new Scheduler(settings, "key");
            for (long i = 0; i < steps; i++) {
                scheduler.step(i, random.nextInt(50, 150));
                scheduler.saveChanges(sink);
            }
            schedulers.add(scheduler);
        }
        long heap = Bench.usedHeap() - heapBefore;
        System.out.printf(
                "a day of %,d steps: %,d bytes written a step, %,d stored, %,d of heap a key%n",
                steps / 8,
                sink.written / steps / KEYS,
                sink.sizes.values().stream().mapToInt(Integer::intValue).sum(),
                heap / schedulers.size());
    }

    private static void retired(Bench bench) throws InterruptedException {
        Cluster cluster = bench.cluster("state", Map.of());
        Timing timing = new Timing(Duration.ofSeconds(1), Duration.ofMillis(500), Duration.ofSeconds(25));
        try (SchedulerService scheduler = bench.scheduler(cluster, timing);
                Producer<String, byte[]> producer = cluster.producer(Map.of());
                Consumer<String, byte[]> changelog = Bench.reader(cluster, "state.scheduler-lanes-changelog")) {
            Bench.sendToAll(producer, cluster.arrivals(), KEYS, Instant.now(), new SplittableRandom(1));
            Map<String, Integer> entries = new HashMap<>();
            for (int seconds : new int[] {10, 25}) {
                Thread.sleep(1000L * seconds);
                Bench.readToEnd(
                        changelog,
                        record -> entries.compute(
                                record.key(), (key, old) -> record.value() == null ? null : record.value().length));
                scheduler.check();
                System.out.printf(
                        "%d keys, %s: %d changelog entries are not deleted%n",
                        KEYS, seconds == 10 ? "running" : "retired", entries.size());
            }
        }
    }
}
