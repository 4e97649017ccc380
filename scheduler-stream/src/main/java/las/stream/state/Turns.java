package las.stream.state;

import java.util.function.IntSupplier;

/**
 * Shares a thread's time between one partition's closed steps, the other partitions and the input. A <em>turn</em> is a
 * stretch of scheduling. Each is short, so that a transaction stays far from its time-out.
 *
 * <p>The first turn after a step closes takes only a few states, which lets the busiest keys of every partition out in one
 * early commit. Later turns give way to waiting input for a while. Kafka Streams would otherwise hand out one record
 * between two turns.
 */
final class Turns {
    private static final int FIRST_STATES = 500;

    // Bounds on a turn, and on one turn of each of the thread's partitions, which share a transaction.
    private static final long LONGEST_NANOS = 200_000_000;
    private static final long ALL_FIRST_NANOS = 1_000_000_000;
    private static final long ALL_LATER_NANOS = 200_000_000;

    /** Twice the turns of all partitions, so that input which never lets up gets half of the time. */
    private static final long LONGEST_WAIT_NANOS = 2 * ALL_LATER_NANOS;

    private final IntSupplier partitions;
    private boolean first = true;
    private long startedNanos;
    private long lengthNanos;
    private int mostStates;
    private int states;

    /** {@code partitions} says how many the thread runs. */
    Turns(IntSupplier partitions) {
        this.partitions = partitions;
    }

    private long shareOf(long allNanos) {
        return Math.min(LONGEST_NANOS, allNanos / Math.max(1, partitions.getAsInt()));
    }

    void stepClosed() {
        first = true;
    }

    /** Starts the time in which a task may read its store before it runs. It is enough for some thousand states. */
    void startReading(long nowNanos) {
        startedNanos = nowNanos;
        lengthNanos = shareOf(ALL_FIRST_NANOS);
        mostStates = Integer.MAX_VALUE;
    }

    /** Starts a turn, unless it is the input's. */
    boolean start(boolean inputWaits, long nowNanos) {
        if (!first && inputWaits && nowNanos - startedNanos < LONGEST_WAIT_NANOS) {
            return false;
        }
        startedNanos = nowNanos;
        lengthNanos = shareOf(first ? ALL_FIRST_NANOS : ALL_LATER_NANOS);
        mostStates = first ? FIRST_STATES : Integer.MAX_VALUE;
        states = 0;
        first = false;
        return true;
    }

    boolean isInFirstHalf(long nowNanos) {
        return nowNanos - startedNanos < lengthNanos / 2;
    }

    /** Whether the turn has room for one more state, which it then counts. It always has room for one. */
    boolean takesAnother(long nowNanos) {
        return states++ == 0 || (states <= mostStates && nowNanos - startedNanos < lengthNanos);
    }
}
