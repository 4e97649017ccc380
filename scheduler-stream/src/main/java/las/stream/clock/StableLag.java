package las.stream.clock;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * For how long the oldest record of a partition has been out of reach of a reader of committed records.
 *
 * <p>Such a reader stops at the <em>last stable offset</em>, where the oldest open transaction starts, while the partition's
 * end moves on. To see whether that offset stands still would miss long transactions that overlap, so it is compared with
 * the ends of earlier looks.
 */
final class StableLag {
    private static final int MOST_LOOKS = 1_000;

    private record Look(long millis, long end) {}

    /** The ends that the stable offset has yet to reach, each with when it was first seen. */
    private final Deque<Look> ahead = new ArrayDeque<>();

    /** Returns the lag, at the least. {@code stable} must have been asked for after {@code end} was given. */
    long look(long millis, long end, long stable) {
        // An end that falls belongs to a topic that was made anew.
        ahead.removeIf(look -> look.end() <= stable || look.end() > end);
        if (end > stable
                && ahead.size() < MOST_LOOKS
                && (ahead.isEmpty() || ahead.getLast().end() < end)) {
            ahead.add(new Look(millis, end));
        }
        return ahead.isEmpty() ? 0 : millis - ahead.getFirst().millis();
    }
}
