package las.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.hardware.LevelChooser;
import las.core.internal.hardware.Pool;

/**
 * A simulated queue of whole requests, served oldest first by whole replicas that follow the real topology's commands.
 * Steps last 2 s and the deadline is 20 s, so the promise is 23 s. Traffic is generated, and lasts 150 s.
 */
final class SimulatedPool {
    static final int STEP_MILLIS = 2_000;
    static final int DEADLINE_MILLIS = 20_000;

    private static final int GRACE_MILLIS = 1_000;
    private static final int PROMISE_MILLIS = DEADLINE_MILLIS + STEP_MILLIS + GRACE_MILLIS;
    private static final int TICK_MILLIS = 100;
    private static final int TRAFFIC_MILLIS = 150_000;
    private static final int END_MILLIS = TRAFFIC_MILLIS + 2 * DEADLINE_MILLIS;
    private static final int SAMPLE_MILLIS = 700;
    private static final int DELIVERY_MILLIS = 200;

    /** The requests a second that a replica is said to do. */
    private static final double CAPACITY = 10;

    private static final Pool POOL = new Pool(CAPACITY, Optional.empty(), 0, 100, Duration.ZERO);

    /**
     * How the workers really behave.
     *
     * @param speed over the stated capacity
     * @param stallMillis they do nothing for this long, once
     * @param commitMillis the reported depth leaves out work done since the last multiple of this
     */
    record Workers(double speed, int startupMillis, int stallMillis, int commitMillis) {}

    /** Requests a second, at random times. A burst adds to the base for 2 to 6 s, every 15 to 35 s. */
    enum Traffic {
        STEADY(100, 0),
        BURSTY(20, 400),
        LIGHT(15, 0),
        BURSTS_ALONE(0, 200);

        final int base;
        final int burst;

        Traffic(int base, int burst) {
            this.base = base;
            this.burst = burst;
        }
    }

    enum Reports {
        NONE,
        ALL,
        /** A third are lost, a third of the rest are doubled, and each copy is up to two steps late. */
        UNRELIABLE,
        /** The same for a script's lines with no time, up to a step late. Each passes for fresh, unless a newer one came first. */
        UNDATED
    }

    /**
     * What the requests saw.
     *
     * @param lateAfterStall those that were served late, from one deadline after the stall on
     * @param paid the time of all replicas, starting ones too, at their real speed, over the work
     * @param counted the missed work in the commands
     */
    record Result(
            int requests,
            int late,
            int lateAfterStall,
            int unserved,
            int replicasLeft,
            double paid,
            double counted,
            int idleWhileWaiting) {
        double lateShare() {
            return (double) (late + unserved) / requests;
        }
    }

    private record Delivery(int millis, QueueReport report, int arrived) {}

    private final Pipeline pipeline;
    private final Workers workers;
    private final Reports reports;
    private final SplittableRandom random;
    private final int[] arrivals;
    private final int stallFrom;

    /** The time at which each waiting request came. */
    private final Deque<Integer> queue = new ArrayDeque<>();

    /** The time at which each replica works, or will. */
    private final Deque<Integer> replicas = new ArrayDeque<>();

    private final List<Delivery> deliveries = new ArrayList<>();
    private final LevelChooser actuator = new LevelChooser(POOL.levels());
    private double progress;
    private int arrived;
    private int sent;
    private Instant sentAt = Pipeline.START.minusMillis(SAMPLE_MILLIS);
    private Instant newest = Instant.EPOCH;
    private int uncommitted;
    private int late;
    private int lateAfterStall;
    private int idleWhileWaiting;
    private double replicaSeconds;

    private SimulatedPool(Pipeline pipeline, Workers workers, Traffic traffic, Reports reports, long seed) {
        this.pipeline = pipeline;
        this.workers = workers;
        this.reports = reports;
        random = new SplittableRandom(seed);
        arrivals = generate(traffic);
        stallFrom = random.nextInt(40_000, 100_000);
    }

    static Result run(PolicyKind policy, Workers workers, Traffic traffic, Reports reports, long seed) {
        return run(policy, workers, traffic, reports, seed, false);
    }

    /** With {@code knowsPool} the scheduler is given the pool, and picks the count itself. */
    static Result run(
            PolicyKind policy, Workers workers, Traffic traffic, Reports reports, long seed, boolean knowsPool) {
        Settings settings = Settings.builder()
                .policy(policy)
                .step(Duration.ofMillis(STEP_MILLIS))
                .deadline(Duration.ofMillis(DEADLINE_MILLIS))
                .build();
        Duration startup = Duration.ofMillis(reports == Reports.NONE ? 0 : workers.startupMillis());
        try (Pipeline pipeline = new Pipeline(
                settings, Duration.ofMillis(GRACE_MILLIS), startup, knowsPool ? Optional.of(POOL) : Optional.empty())) {
            return new SimulatedPool(pipeline, workers, traffic, reports, seed).run();
        }
    }

    private int[] generate(Traffic traffic) {
        int[] counts = new int[END_MILLIS / TICK_MILLIS];
        int burstFrom = random.nextInt(15_000);
        int burstTo = 0;
        int burstRate = 0;
        for (int millis = 0; millis < TRAFFIC_MILLIS; millis += TICK_MILLIS) {
            if (millis >= burstFrom) {
                burstTo = millis + random.nextInt(2_000, 6_000);
                burstRate = traffic.burst * random.nextInt(75, 126) / 100;
                burstFrom = millis + random.nextInt(15_000, 35_000);
            }
            double mean = (traffic.base + (millis < burstTo ? burstRate : 0)) * TICK_MILLIS / 1000.0;
            for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
                counts[millis / TICK_MILLIS]++;
            }
        }
        return counts;
    }

    private Result run() {
        for (int millis = 0; millis < END_MILLIS; millis += TICK_MILLIS) {
            pipeline.now = Pipeline.START.plusMillis(millis);
            if (millis % SAMPLE_MILLIS == 0) {
                sample(millis);
            }
            deliver(millis);
            if (millis % STEP_MILLIS == GRACE_MILLIS + DELIVERY_MILLIS) {
                pipeline.tick();
                follow(pipeline.commands(), millis);
            }
            queue.addAll(Collections.nCopies(arrivals[millis / TICK_MILLIS], millis));
            arrived += arrivals[millis / TICK_MILLIS];
            serve(millis);
        }
        int requests = Arrays.stream(arrivals).sum();
        return new Result(
                requests,
                late,
                lateAfterStall,
                queue.size(),
                replicas.size(),
                replicaSeconds * CAPACITY * workers.speed() / requests,
                pipeline.commands().stream()
                        .mapToDouble(SpeedCommand::getMissedWork)
                        .sum(),
                idleWhileWaiting);
    }

    /** Does what {@code las watch} does. */
    private void sample(int millis) {
        if (reports != Reports.UNDATED) {
            sendArrivals(arrived);
        }
        QueueReport report = new QueueReport(pipeline.now, (double) queue.size() + uncommitted, List.of());
        if (reports == Reports.ALL) {
            deliveries.add(new Delivery(millis, report, arrived));
        } else if (reports != Reports.NONE && random.nextInt(3) > 0) {
            for (int copies = random.nextInt(3) == 0 ? 2 : 1; copies > 0; copies--) {
                deliveries.add(new Delivery(
                        millis + random.nextInt((reports == Reports.UNDATED ? 1 : 2) * STEP_MILLIS), report, arrived));
            }
        }
    }

    private void sendArrivals(int total) {
        pipeline.send("pool", new JobArrival(sentAt.plusMillis(1), (double) total - sent, null, null), pipeline.now);
        sent = total;
        sentAt = pipeline.now;
    }

    private void deliver(int millis) {
        for (Delivery delivery : deliveries) {
            if (delivery.millis() <= millis && reports != Reports.UNDATED) {
                pipeline.send("pool", delivery.report(), pipeline.now);
            } else if (delivery.millis() <= millis
                    && delivery.report().getTime().isAfter(newest)
                    && pipeline.now.isAfter(sentAt)) {
                newest = delivery.report().getTime();
                sendArrivals(delivery.arrived());
                pipeline.report("pool", delivery.report().getDepth());
            }
        }
        deliveries.removeIf(delivery -> delivery.millis() <= millis);
    }

    private void follow(List<SpeedCommand> commands, int millis) {
        if (commands.isEmpty()) {
            return;
        }
        SpeedCommand command = commands.get(commands.size() - 1);
        long closedMillis = (long) millis - DELIVERY_MILLIS - GRACE_MILLIS;
        if (command.getSpeed() == 0
                && !queue.isEmpty()
                && queue.element()
                        < closedMillis - (reports == Reports.UNDATED ? DEADLINE_MILLIS / 2 : SAMPLE_MILLIS)) {
            idleWhileWaiting++;
        }
        int wanted = (int) actuator.next(command.getSpeed(), replicas.size(), command.getReplicas() != null);
        while (replicas.size() < wanted) {
            replicas.addLast(millis + workers.startupMillis());
        }
        while (replicas.size() > wanted) {
            replicas.removeLast();
        }
    }

    private void serve(int millis) {
        replicaSeconds += replicas.size() * TICK_MILLIS / 1000.0;
        int stallTo = stallFrom + workers.stallMillis();
        if (millis < stallFrom || millis >= stallTo) {
            long working = replicas.stream().filter(ready -> ready <= millis).count();
            progress += working * CAPACITY * workers.speed() * TICK_MILLIS / 1000;
        }
        for (; progress >= 1 && !queue.isEmpty(); progress--) {
            uncommitted++;
            if (millis + TICK_MILLIS - queue.remove() > PROMISE_MILLIS) {
                late++;
                lateAfterStall += millis >= stallTo + DEADLINE_MILLIS ? 1 : 0;
            }
        }
        progress = queue.isEmpty() ? 0 : progress;
        uncommitted = millis % workers.commitMillis() == 0 ? 0 : uncommitted;
    }
}
