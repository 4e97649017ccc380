package las.backtest.pool;

import java.util.ArrayDeque;
import java.util.Deque;
import las.core.internal.hardware.Pool;

/** The replicas of a simulated pool. There are none until it opens. */
final class Replicas {
    private record Starting(long readyMillis, int count) {}

    private final Pool pool;
    private final Deque<Starting> starting = new ArrayDeque<>();
    private int asked;
    private int ready;
    private int peak;
    private long changes;

    Replicas(Pool pool) {
        this.pool = pool;
    }

    /** The pool's minimum needs no start-up. */
    void open() {
        asked = pool.min();
        ready = asked;
        peak = asked;
    }

    /** Replicas that are still starting go first, the newest of them before the others. */
    void ask(int count, long nowMillis) {

        changes += count == asked ? 0 : 1;
        peak = Math.max(peak, count);
        while (asked > count && !starting.isEmpty()) {
            Starting newest = starting.removeLast();
            int removed = Math.min(newest.count(), asked - count);
            if (removed < newest.count()) {
                starting.add(new Starting(newest.readyMillis(), newest.count() - removed));
            }
            asked -= removed;
        }
        if (count > asked) {
            starting.add(new Starting(nowMillis + pool.startup().toMillis(), count - asked));
        }
        asked = count;
        ready = Math.min(ready, count);
        advanceTo(nowMillis);
    }

    void advanceTo(long nowMillis) {
        while (nextReadyMillis() <= nowMillis) {
            ready += starting.remove().count();
        }
    }

    long nextReadyMillis() {
        return starting.isEmpty() ? Long.MAX_VALUE : starting.element().readyMillis();
    }

    int asked() {
        return asked;
    }

    int ready() {
        return ready;
    }

    int peak() {
        return peak;
    }

    long changes() {
        return changes;
    }
}
