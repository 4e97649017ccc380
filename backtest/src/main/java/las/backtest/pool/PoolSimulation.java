package las.backtest.pool;

import java.util.List;
import java.util.OptionalDouble;
import las.backtest.queue.WorkQueue;
import las.core.Job;
import las.core.Series;
import las.core.internal.hardware.Pool;

/**
 * A queue that whole replicas serve, oldest work first. Work is a fluid: it arrives evenly over its step, and can be served
 * as soon as it has arrived. Time moves from one event to the next: a step's end, a tick, or a replica that starts.
 *
 * <p>The pool opens when the first step closes, so that every scaler is paid for over the same time.
 */
final class PoolSimulation {
    private static final double SECONDS_PER_HOUR = 3600;

    private final Workload load;
    private final Pool pool;
    private final Scaler scaler;
    private final Replicas replicas;
    private final WorkQueue queue;
    private final Series.Builder schedule;
    private final Series.Builder counts;
    private long nowMillis;
    private double depth;
    private double replicaSeconds;

    /** The work of earlier steps that waited when the last step closed. */
    private double carried;

    // Since the last tick: the work done, and the work that the ready replicas could have done.
    private double done;
    private double possible;

    PoolSimulation(Workload load, Pool pool, Scaler scaler) {
        this.load = load;
        this.pool = pool;
        this.scaler = scaler;
        replicas = new Replicas(pool);
        queue = new WorkQueue(WorkQueue.OLDEST, load.firstStep(), seconds(load.stepMillis()));
        schedule = Series.builder(load.firstStep());
        counts = Series.builder(load.firstStep());
    }

    /** Runs to the end. {@code lagThreshold} is only passed on. */
    PoolRun run(OptionalDouble lagThreshold) {
        runSteps(false);
        double unfinished = depth;
        finish();
        PoolUse use = new PoolUse(replicaSeconds / SECONDS_PER_HOUR, replicas.peak(), replicas.changes(), lagThreshold);
        return new PoolRun(schedule.build(), queue.late(), unfinished, counts.build(), use, queue.waits());
    }

    /** Runs only until some work is late. */
    boolean isEverLate() {
        runSteps(true);
        finish();
        return queue.late() > 0;
    }

    /** The last step's command lasts for one more step. */
    private void runSteps(boolean untilLate) {
        for (int i = 0; i <= load.steps() && !(untilLate && queue.late() > 0); i++) {
            long step = load.firstStep() + i;
            List<Job> jobs = load.arrivals().apply(step);
            double arrived = 0;
            for (Job job : jobs) {
                queue.add(job);
                arrived += job.work();
            }
            runStep(arrived, i < load.steps());
            if (i > 0) {
                double left = Math.max(0, depth - arrived);
                schedule.add(step - 1, Math.min(Series.MAX_WORK, Math.max(0, carried - left)));
                carried = Math.min(carried, left);
            }
            carried += arrived;
            if (i < load.steps()) {
                if (scaler instanceof Scaler.ByStep byStep) {
                    replicas.ask(byStep.replicas(step, jobs, seen()), nowMillis);
                }
                counts.add(step, replicas.asked());
            }
        }
    }

    private void runStep(double arrived, boolean more) {
        long end = nowMillis + load.stepMillis();
        while (nowMillis < end) {
            long tick = scaler instanceof Scaler.ByTick
                    ? (nowMillis / Scaler.TICK_MILLIS + 1) * Scaler.TICK_MILLIS
                    : Long.MAX_VALUE;
            long next = Math.min(end, Math.min(tick, replicas.nextReadyMillis()));
            serve(seconds(next - nowMillis), arrived / seconds(load.stepMillis()));
            nowMillis = next;
            replicas.advanceTo(next);
            if (next == load.stepMillis()) {
                replicas.open();
            }
            if (next == tick && next >= load.stepMillis() && (more || next < end)) {
                tick();
            }
        }
    }

    private void tick() {
        if (scaler instanceof Scaler.ByTick byTick) {
            replicas.ask(byTick.replicas(seen()), nowMillis);
            done = 0;
            possible = 0;
        }
    }

    /** Replicas work flat out until the queue runs dry, and then keep up with the {@code rate} of arrivals. */
    private void serve(double length, double rate) {
        double speed = replicas.ready() * pool.capacity();
        double busy = speed > rate ? Math.min(length, depth / (speed - rate)) : length;
        double from = seconds(nowMillis);
        queue.serve(from, from + busy, speed * busy);
        queue.serve(from + busy, from + length, rate * (length - busy));
        depth = busy < length ? 0 : Math.max(0, depth + (rate - speed) * length);
        done += speed * busy + rate * (length - busy);
        possible += speed * length;
        replicaSeconds += replicas.asked() * length;
    }

    /** Work that is left after the last deadline is done by the last count of replicas, and by at least one. */
    private void finish() {
        double seconds = depth / pool.capacity();
        queue.serve(seconds(nowMillis), seconds(nowMillis) + seconds / Math.max(1, replicas.asked()), depth);
        replicaSeconds += seconds;
    }

    private Scaler.Seen seen() {
        return new Scaler.Seen(
                nowMillis, replicas.asked(), replicas.ready(), depth, possible == 0 ? 0 : done / possible);
    }

    private static double seconds(long millis) {
        return millis / 1000.0;
    }
}
