package las.cli.live;

import java.util.Arrays;
import java.util.List;

/** How long each record took from its sending to the end of its work. Safe for several threads. */
final class Waits {
    static final long NOT_SERVED = -1;

    private final long[] millis;
    private int served;

    Waits(int records) {
        millis = new long[records];
        Arrays.fill(millis, NOT_SERVED);
    }

    /** A record that is done twice, as after a rebalance, keeps its first wait. */
    synchronized void served(int record, long waitMillis) {
        if (millis[record] == NOT_SERVED) {
            millis[record] = Math.max(0, waitMillis);
            served++;
        }
    }

    synchronized int served() {
        return served;
    }

    synchronized List<Long> millis() {
        return Arrays.stream(millis).boxed().toList();
    }
}
