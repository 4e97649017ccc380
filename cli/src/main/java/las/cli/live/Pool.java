package las.cli.live;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import las.schemas.Cluster;

/** The workers of one consumer group. A worker is paid for from when it is asked for until it is removed. */
final class Pool {
    private final Cluster cluster;
    private final String name;
    private final Duration startup;
    private final Tasks tasks;
    private final Waits waits;

    /** The newest is last, and is the first to go. */
    private final Deque<Worker> workers = new ArrayDeque<>();

    private boolean open;
    private boolean commanded;
    private int wanted;
    private int peak;
    private double workerSeconds;
    private long paidUntilNanos;

    /** {@code name} is that of the group, of its topic and of its key. */
    Pool(Cluster cluster, String name, Duration startup, int records, Tasks tasks) {
        this.cluster = cluster;
        this.name = name;
        this.startup = startup;
        this.tasks = tasks;
        waits = new Waits(records);
    }

    String name() {
        return name;
    }

    int served() {
        return waits.served();
    }

    synchronized int size() {
        return workers.size();
    }

    /** Whether the actuator's last word was a command, and not its fallback. */
    synchronized boolean isCommanded() {
        return commanded;
    }

    synchronized void resize(int size, boolean byCommand) {
        wanted = size;
        commanded = byCommand;
        adjust();
    }

    /** Until now the pool has had no workers, whatever the actuator said while the pipeline was starting. */
    synchronized void open() {
        open = true;
        adjust();
    }

    /** Removes all workers for good, and returns how things stood. */
    synchronized Outcome close() {
        int last = workers.size();
        open = false;
        adjust();
        return new Outcome(waits.millis(), workerSeconds, peak, last);
    }

    private void adjust() {
        long now = System.nanoTime();
        workerSeconds += workers.size() * (now - paidUntilNanos) / 1e9;
        paidUntilNanos = now;
        int size = open ? wanted : 0;
        while (workers.size() > size) {
            workers.removeLast().remove();
        }
        while (workers.size() < size) {
            Worker worker = new Worker(cluster, name, waits);
            workers.addLast(worker);
            tasks.start(() -> worker.run(startup));
        }
        peak = Math.max(peak, size);
    }
}
