package las.producer.tail;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** Notices a log that keeps growing while none of its lines is a request, as after a change of its format. */
final class FruitlessReads {
    /** A few bad lines, or a server's own messages, stay below this many reads in a row within {@link #WINDOW}. */
    private static final int TOO_MANY = 20;

    private static final Duration WINDOW = Duration.ofMinutes(1);

    private final Deque<Long> times = new ArrayDeque<>();

    /** Notes a read that took in new lines. */
    void add(boolean hadRequests, long nowMillis) {
        if (hadRequests) {
            times.clear();
        } else {
            times.addLast(nowMillis);
            if (times.size() > TOO_MANY) {
                times.removeFirst();
            }
        }
    }

    boolean areTooMany(long nowMillis) {
        return times.size() == TOO_MANY && nowMillis - times.getFirst() < WINDOW.toMillis();
    }
}
