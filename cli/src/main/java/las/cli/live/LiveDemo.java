package las.cli.live;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import las.actuator.Actuator;
import las.actuator.Setting;
import las.core.internal.hardware.Levels;
import las.producer.Heartbeats;
import las.producer.Problems;
import las.producer.Publisher;
import las.producer.Sink;
import las.producer.watch.Reporter;
import las.producer.watch.kafka.KafkaWatch;
import las.producer.watch.kafka.OffsetReset;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.stream.service.SchedulerService;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/**
 * Sends the same traffic to two consumer groups at once. One scheduler and one actuator set the size of both, from what a
 * Kafka watch sees of each. The only difference is that the second group's queue reports are dropped.
 */
public final class LiveDemo {
    private static final Duration START_PATIENCE = Duration.ofMinutes(2);
    private static final Duration ACTUATOR_PATIENCE = Duration.ofSeconds(5);
    private static final int TICK_MILLIS = 5;
    private static final int STATUS_MILLIS = 3000;
    private static final String STATUS = "%5s %22s %22s%n";

    private final Scenario scenario;
    private final Cluster cluster;
    private final PrintWriter err;
    private final long[] arrivals;
    private final Tasks tasks = new Tasks();
    private final Pool with;
    private final Pool without;
    private final List<Pool> pools;

    /** It can run once, and needs topics of its own on {@code cluster}. */
    public LiveDemo(Scenario scenario, Cluster cluster, PrintWriter err) {
        this.scenario = scenario;
        this.cluster = cluster;
        this.err = err;
        arrivals = scenario.arrivals();
        String prefix = cluster.topics().prefix();
        with = new Pool(cluster, prefix + "-with-feedback", scenario.startup(), arrivals.length, tasks);
        without = new Pool(cluster, prefix + "-without-feedback", scenario.startup(), arrivals.length, tasks);
        pools = List.of(with, without);
    }

    public LiveReport run(Path stateDir) throws InterruptedException {
        SchedulerService.Options options =
                new SchedulerService.Options(scenario.timing(), stateDir, OptionalInt.of(1), 0);
        try (SchedulerService scheduler = new SchedulerService(cluster, scenario.settings(), options);
                Publisher publisher = Publisher.withReports(cluster);
                Producer<String, byte[]> traffic = cluster.producer(Map.of());
                tasks) {
            createGroups(traffic);
            tasks.start(() -> watch(with, publisher));
            tasks.start(() -> watch(without, new WithoutReports(publisher)));
            tasks.start(this::actuate);
            try {
                awaitCommands(scheduler);
                pools.forEach(Pool::open);
                drive(traffic, scheduler);
                return new LiveReport(scenario, with.close(), without.close());
            } finally {
                pools.forEach(Pool::close);
            }
        }
    }

    private void createGroups(Producer<String, byte[]> traffic) throws InterruptedException {
        Admin admin = cluster.admin();
        try {
            for (Pool pool : pools) {
                admin.createTopics(List.of(new NewTopic(pool.name(), Scenario.PARTITIONS, (short) 1)))
                        .all()
                        .get();
                Map<TopicPartition, OffsetAndMetadata> start = new HashMap<>();
                // The broker learns of a new topic a moment after its creation, and a producer waits for that.
                for (PartitionInfo partition : traffic.partitionsFor(pool.name())) {
                    start.put(new TopicPartition(pool.name(), partition.partition()), new OffsetAndMetadata(0));
                }
                admin.alterConsumerGroupOffsets(pool.name(), start).all().get();
            }
        } catch (ExecutionException e) {
            throw new ServiceException(
                    "cannot set up the demo's topics: " + cluster.explain(e) + ". Check the free space.", e);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private void watch(Pool pool, Sink sink) throws InterruptedException {
        Clock clock = Clock.systemUTC();
        Problems problems = new Problems(err::println, clock);
        KafkaWatch.Options options = new KafkaWatch.Options(
                pool.name(), Set.of(pool.name()), pool.name(), OffsetReset.EARLIEST, KafkaWatch.USUAL_INTERVAL);
        try (KafkaWatch watch = new KafkaWatch(cluster, options, clock, problems)) {
            Reporter reporter = new Reporter(sink, new Heartbeats("watch kafka " + pool.name(), sink, clock));
            watch.follow(reporter, options.interval(), problems, () -> false);
        }
    }

    private void actuate() {
        Levels levels = new Levels(Scenario.STATED_SPEED, 0, Scenario.MAX_WORKERS, List.of(), true);
        Set<String> keys = Set.of(with.name(), without.name());
        new Actuator(new Actuator.Options(keys, levels, Scenario.MAX_WORKERS, ACTUATOR_PATIENCE), this::resize)
                .follow(cluster);
    }

    private void resize(Setting setting) {
        (setting.key().equals(with.name()) ? with : without).resize((int) setting.level(), setting.command() != null);
    }

    private void awaitCommands(SchedulerService scheduler) throws InterruptedException {
        for (long started = System.nanoTime(); !pools.stream().allMatch(Pool::isCommanded); tick(scheduler)) {
            if (System.nanoTime() - started > START_PATIENCE.toNanos()) {
                throw new ServiceException("the scheduler sent no command. Set LAS_DEBUG=1 to see why.");
            }
        }
    }

    /** Sends the traffic, and returns when neither pool has more to show. */
    private void drive(Producer<String, byte[]> traffic, SchedulerService scheduler) throws InterruptedException {
        err.printf(Locale.ROOT, "%n" + STATUS, "", "With feedback", "Without");
        err.printf(Locale.ROOT, STATUS, "Time", "waiting  workers", "waiting  workers");
        long started = System.nanoTime();
        long promisedBy = Long.MAX_VALUE;
        long statusAt = STATUS_MILLIS;
        for (int sent = 0; ; tick(scheduler)) {
            long now = Duration.ofNanos(System.nanoTime() - started).toMillis();
            for (; sent < arrivals.length && arrivals[sent] <= now; sent++) {
                send(traffic, sent);
                promisedBy = Duration.ofNanos(System.nanoTime() - started)
                        .plus(scenario.promise())
                        .toMillis();
            }
            if (now >= statusAt) {
                err.printf(Locale.ROOT, STATUS, now / 1000 + "s", status(with, sent), status(without, sent));
                statusAt = now - now % STATUS_MILLIS + STATUS_MILLIS;
            }
            // A pool without feedback stops with records left, and never comes back for them.
            boolean settled = with.served() == arrivals.length && with.size() == 0 && without.size() == 0;
            boolean judged = now > promisedBy || without.served() == arrivals.length;
            if (sent == arrivals.length
                    && ((settled && judged)
                            || now > promisedBy + scenario.patience().toMillis())) {
                err.println();
                return;
            }
        }
    }

    private void send(Producer<String, byte[]> traffic, int record) {
        for (Pool pool : pools) {
            int partition = record % Scenario.PARTITIONS;
            var unused = traffic.send(
                    new ProducerRecord<>(pool.name(), partition, String.valueOf(record), new byte[0]),
                    (written, failure) -> {
                        if (failure != null) {
                            tasks.fail(failure);
                        }
                    });
        }
    }

    private static String status(Pool pool, int sent) {
        return String.format(Locale.ROOT, "%7d  %7d", sent - pool.served(), pool.size());
    }

    private void tick(SchedulerService scheduler) throws InterruptedException {
        scheduler.check();
        tasks.check();
        Thread.sleep(TICK_MILLIS);
    }
}
