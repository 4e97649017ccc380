package las.stream.state;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * The states that have closed steps to schedule, those with the most work first. When there are more keys than a step
 * has time for, the few that carry the traffic then stay on time, and idle keys and replays come last.
 *
 * <p>States of about the same work share a <em>rank</em>, and take turns within it. A state is at most once in the queue
 * of each rank, and may have been served by the time it comes out.
 */
final class DueStates {
    private static final int RANKS = Integer.SIZE;

    /** Work of 2^this or less has the lowest rank above that of no work. Each further rank holds four times as much. */
    private static final int LEAST_EXPONENT = -16;

    private final List<Queue<KeyState>> queues =
            Stream.<Queue<KeyState>>generate(ArrayDeque::new).limit(RANKS).toList();

    /** A bit for each rank whose queue is not empty. */
    private int occupied;

    void add(KeyState state) {
        double work = state.id.isLive() ? state.waitingWork() : 0;
        int rank = work > 0 ? Math.min(RANKS - 1, 1 + Math.max(0, Math.getExponent(work) - LEAST_EXPONENT) / 2) : 0;
        if (state.joinQueue(rank)) {
            queues.get(rank).add(state);
            occupied |= 1 << rank;
        }
    }

    boolean isEmpty() {
        return occupied == 0;
    }

    KeyState take() {
        int rank = RANKS - 1 - Integer.numberOfLeadingZeros(occupied);
        Queue<KeyState> queue = queues.get(rank);
        KeyState state = queue.remove();
        if (queue.isEmpty()) {
            occupied &= ~(1 << rank);
        }
        state.leaveQueue(rank);
        return state;
    }
}
