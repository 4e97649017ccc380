package las.producer.watch.lines;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * Turns one key's running totals into increases, though they may come twice or out of order and the counter may restart.
 *
 * <p>Only a total above the highest so far brings work. A lower one is an old line, unless the totals stay low:
 *
 * <ul>
 *   <li>Three that fit nowhere in the recent past, from under half of it, are a restart from 0.
 *   <li>Any others must last for eight lines and five seconds, or for three lines that are known to be in order. They are
 *       a restart if they fell by more than half, and otherwise a correction, which brings no work.
 * </ul>
 *
 * <p>For a while after a restart, a total that leaps to where the former counter stood belongs to that one. If such totals
 * go on, the restart was a glitch.
 */
final class RunningTotal {
    private static final int RECENT = 16;
    private static final int CONFIRMING_LINES = 3;
    private static final int LASTING_LINES = 8;
    private static final int LASTING_MILLIS = 5000;

    /** A step this many times larger than what would explain it otherwise is a leap. */
    private static final int LEAP = 4;

    /**
     * What a total meant.
     *
     * @param newest false for a line that is older than one before it, or may be
     */
    record Step(double increase, boolean newest) {}

    private static final Step OLD = new Step(0, false);

    /** The last distinct totals that were the highest in their turn, so the highest is last. */
    private Deque<Double> recent = new ArrayDeque<>();

    private Deque<Double> former = new ArrayDeque<>();
    private int linesSinceRestart;
    private int formerInARow;

    /** The last totals in a row that were below the highest. */
    private final List<Double> low = new ArrayList<>();

    private long lowSinceMillis;

    /** {@code inOrder} says that the line's own time shows it to be the newest. */
    Step add(double total, boolean inOrder, long nowMillis) {
        if (recent.isEmpty()) {
            recent.add(total);
            return new Step(0, true);
        }
        if (++linesSinceRestart > RECENT) {
            former.clear();
        }
        if (belongsToFormer(total)) {
            return addToFormer(total, inOrder);
        }
        formerInARow = 0;
        if (total >= recent.getLast()) {
            low.clear();
            return new Step(raise(recent, total), true);
        }
        if (low.isEmpty()) {
            lowSinceMillis = nowMillis;
        }
        if (low.size() == RECENT) {
            low.remove(1);
        }
        low.add(total);
        boolean lasting = nowMillis - lowSinceMillis >= LASTING_MILLIS;
        List<Double> unplaced =
                low.stream().filter(one -> one < recent.getFirst()).toList();
        if (unplaced.size() >= CONFIRMING_LINES && fellFar(unplaced) && (lasting || varies(unplaced))) {
            return restart(unplaced, total);
        }
        boolean confirmed =
                inOrder ? fellFar(low) || low.size() >= CONFIRMING_LINES : lasting && low.size() >= LASTING_LINES;
        return confirmed ? restart(low, total) : new Step(0, inOrder);
    }

    /** No more lines will come to confirm a restart, so it takes less: totals that rise from far below. */
    Step finish() {
        if (low.size() < 2 || !fellFar(low) || !varies(low) || recent.containsAll(low)) {
            return OLD;
        }
        boolean rising = low.equals(low.stream().sorted().toList());
        boolean enough = low.size() >= CONFIRMING_LINES || low.get(1) < recent.getFirst();
        return rising && enough ? restart(low, Collections.max(low)) : OLD;
    }

    private Step restart(List<Double> totals, double latest) {
        double highest = Collections.max(totals);
        double increase = highest - (fellFar(totals) ? 0 : Collections.min(totals));
        former = recent;
        recent = new ArrayDeque<>(totals.stream().sorted().distinct().toList());
        linesSinceRestart = 0;
        low.clear();
        return new Step(increase, latest == highest);
    }

    private boolean belongsToFormer(double total) {
        if (former.isEmpty()) {
            return false;
        }
        double offFormer = Math.max(former.getFirst() - total, total - former.getLast());
        double usualStep = Math.max(usualStep(recent), usualStep(former));
        return total - recent.getLast() > LEAP * Math.max(offFormer, usualStep);
    }

    private Step addToFormer(double total, boolean inOrder) {
        boolean highest = total >= former.getLast();
        double increase = raise(former, total);
        boolean glitch = highest && (inOrder || ++formerInARow >= CONFIRMING_LINES);
        if (glitch) {
            recent = former;
            former = new ArrayDeque<>();
            low.clear();
        }
        return new Step(increase, glitch || inOrder);
    }

    /** The middle of the recent totals is the yardstick, so that one total that was far too high does not mislead. */
    private boolean fellFar(List<Double> totals) {
        return Collections.min(totals) < List.copyOf(recent).get(recent.size() / 2) / 2;
    }

    private static boolean varies(List<Double> totals) {
        return Collections.min(totals) < Collections.max(totals);
    }

    private static double usualStep(Deque<Double> totals) {
        return (totals.getLast() - totals.getFirst()) / Math.max(1, totals.size() - 1);
    }

    private static double raise(Deque<Double> totals, double total) {
        double increase = Math.max(0, total - totals.getLast());
        if (increase > 0) {
            totals.addLast(total);
            if (totals.size() > RECENT) {
                totals.removeFirst();
            }
        }
        return increase;
    }
}
