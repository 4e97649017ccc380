package las.stream.state;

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

    // Bounds on a turn, and on one turn of every partition, since one thread may run them all in one transaction.
    private static final long LONGEST_NANOS = 200_000_000;
    private static final long ALL_FIRST_NANOS = 1_000_000_000;
    private static final long ALL_LATER_NANOS = 200_000_000;

    /** Twice the turns of all partitions, so that input which never lets up gets half of the time. */
    private static final long LONGEST_WAIT_NANOS = 2 * ALL_LATER_NANOS;

    private final long firstNanos;
    private final long laterNanos;
    private boolean first = true;
    private long startedNanos;
    private long lengthNanos;
    private int mostStates;
    private int states;

    Turns(int partitions) {
        firstNanos = Math.min(LONGEST_NANOS, ALL_FIRST_NANOS / partitions);
        laterNanos = ALL_LATER_NANOS / partitions;
    }

    void stepClosed() {
        first = true;
    }

    /** Starts the time in which a task may read its store before it runs. It is enough for some thousand states. */
    void startReading(long nowNanos) {
        startedNanos = nowNanos;
        lengthNanos = firstNanos;
        mostStates = Integer.MAX_VALUE;
    }

    /** Starts a turn, unless it is the input's. */
    boolean start(boolean inputWaits, long nowNanos) {
        if (!first && inputWaits && nowNanos - startedNanos < LONGEST_WAIT_NANOS) {
            return false;
        }
        startedNanos = nowNanos;
        lengthNanos = first ? firstNanos : laterNanos;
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
