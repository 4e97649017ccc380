package las.benchmarks;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import las.core.Durations;
import las.schemas.Cluster;
import las.stream.clock.Timing;
import las.stream.output.Rejected;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;

/** What a key writes at each step once it has seen a week, and what retired keys leave in the real changelog. */
final class StateSize {
    private static final int SIMULATED_KEYS = 32;
    private static final int RETIRING_KEYS = 500;
    private static final int DRAINING_STEPS = 64;

    /** A silent key is measured over whole periods between checkpoints, as many as pass before it would retire. */
    private static final int QUIET_CHECKPOINT_STEPS = 512;

    private StateSize() {}

    public static void main(String[] args) throws InterruptedException, Rejected {
        afterAWeek(Duration.ofMinutes(1));
        afterAWeek(Duration.ofMinutes(10));
        retired(Bench.from(args));
    }

    private static void afterAWeek(Duration step) throws Rejected {
        Timing timing = Timing.defaults(step);
        SimulatedKeys keys = new SimulatedKeys(timing, SIMULATED_KEYS, timing.stepOf(System.currentTimeMillis()));
        Duration day = Duration.ofDays(1);
        keys.live(day.multipliedBy(7), new SimulatedKeys.Traffic(1, false));
        double busy = keys.live(day, new SimulatedKeys.Traffic(1, false));
        long stored = keys.pages().values().stream()
                .flatMap(List::stream)
                .mapToLong(page -> page.key.get().length + page.value.length)
                .sum();
        double often = keys.live(day, new SimulatedKeys.Traffic(11, false));
        keys.live(step.multipliedBy(DRAINING_STEPS), new SimulatedKeys.Traffic(0, false));
        long periods = (timing.idleSteps() - DRAINING_STEPS) / QUIET_CHECKPOINT_STEPS;
        double silent =
                keys.live(step.multipliedBy(periods * QUIET_CHECKPOINT_STEPS), new SimulatedKeys.Traffic(0, false));
        double watched = keys.live(day, new SimulatedKeys.Traffic(1, true));
        System.out.printf(
                "steps of %s, bytes a key and step: busy %.0f, %.0f for each further commit with an arrival, silent %.0f,"
                        + " with a heartbeat and a report %.0f; %,d stored a key%n",
                Durations.format(step), busy, (often - busy) / 10, silent, watched, stored / SIMULATED_KEYS);
    }

    private static void retired(Bench bench) throws InterruptedException {
        Cluster cluster = bench.cluster("state", Map.of());
        Timing timing = new Timing(Duration.ofSeconds(1), Duration.ofMillis(500), Duration.ofSeconds(25));
        try (SchedulerService scheduler = bench.scheduler(cluster, timing);
                Producer<String, byte[]> producer = cluster.producer(Map.of());
                Consumer<String, byte[]> changelog = Bench.reader(cluster, Bench.changelog(cluster))) {
            Bench.sendToAll(producer, cluster.arrivals(), RETIRING_KEYS, Instant.now(), new SplittableRandom(1));
            Set<String> entries = new HashSet<>();
            for (int seconds : new int[] {10, 25}) {
                Thread.sleep(1000L * seconds);
                Bench.readToEnd(changelog, record -> {
                    String entry = record.partition() + " " + record.key();
                    if (record.value() == null) {
                        entries.remove(entry);
                    } else {
                        entries.add(entry);
                    }
                });
                scheduler.check();
                System.out.printf(
                        "%d keys, %s: %d changelog entries are not deleted%n",
                        RETIRING_KEYS, seconds == 10 ? "running" : "retired", entries.size());
            }
        }
    }
}
