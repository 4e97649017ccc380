package las.core.internal.policy;

import java.util.ArrayList;
import java.util.List;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The steps in which a {@link Backlog}'s overdue work arrived, in the order in which it is served.
 *
 * <p>Overdue work can pile up for any time, so past a bound the two parts that are nearest in age become one, with the
 * older age. An age is then never too low, and too high by a small share of itself.
 */
final class OverdueAges {
    private static final int MOST_PARTS = 64;

    private record Part(long arrival, double work) {}

    private final List<Part> parts = new ArrayList<>();

    void add(long arrival, double work) {
        if (parts.size() == MOST_PARTS) {
            joinNearest();
        }
        parts.add(new Part(arrival, work));
    }

    /** Lets go of all but the last {@code overdue} work. */
    void keep(double overdue) {
        double kept = 0;
        int first = parts.size();
        while (first > 0 && Reason.exceeds(overdue, kept)) {
            kept += parts.get(--first).work();
        }
        if (first > 0) {
            parts.subList(0, first).clear();
        }
    }

    /** {@link Long#MAX_VALUE} when there is no work. */
    long firstArrival() {
        long first = Long.MAX_VALUE;
        for (Part part : parts) {
            first = Math.min(first, part.arrival());
        }
        return first;
    }

    private void joinNearest() {
        // Part i lasts until part i + 1 begins, so joining those two makes one that lasts until part i + 2.
        int best = 0;
        for (int i = 1; i + 2 < parts.size(); i++) {
            best = span(i) < span(best) ? i : best;
        }
        Part first = parts.get(best);
        Part second = parts.remove(best + 1);
        parts.set(best, new Part(Math.min(first.arrival(), second.arrival()), first.work() + second.work()));
    }

    private double span(int part) {
        return Math.abs((double) parts.get(part + 2).arrival()
                - (double) parts.get(part).arrival());
    }

    void save(StateWriter out) {
        out.putInt(parts.size());
        parts.forEach(part -> out.putLong(part.arrival()).putDouble(part.work()));
    }

    void restore(StateReader in) {
        for (int left = in.getInt(); left > 0; left--) {
            parts.add(new Part(in.getLong(), in.getDouble()));
        }
    }
}
