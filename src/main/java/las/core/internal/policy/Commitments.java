package las.core.internal.policy;

import java.util.Arrays;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/** Work that is already assigned to the current step and the ones after it. */
final class Commitments {
    private double[] ahead = new double[0];
    private int length;

    /** Assigns {@code work} evenly to the next {@code steps} steps, starting with the current one. */
    void spread(double work, int steps) {
        if (work > 0) {
            extend(steps);
            double each = work / steps;
            for (int i = 0; i < steps; i++) {
                ahead[i] += each;
            }
        }
    }

    /** Assigns each step its share of {@code run}. Rounding never carries work past the first {@code steps} steps. */
    void add(Trapezoid run, int steps) {
        int first = Math.min(steps - 1, (int) run.start());
        int end = Math.max(first + 1, Math.min(steps, (int) Math.ceil(run.end())));
        extend(end);
        double before = 0;
        for (int i = first; i < end; i++) {
            double after = i == end - 1 ? 1 : Math.max(before, run.shareDoneBy(i + 1));
            ahead[i] += run.work() * (after - before);
            before = after;
        }
    }

    /** Returns the current step's work, and makes the next step the current one. */
    double take() {
        if (length == 0) {
            return 0;
        }
        double work = ahead[0];
        System.arraycopy(ahead, 1, ahead, 0, --length);
        ahead[length] = 0;
        return work;
    }

    void save(StateWriter out) {
        out.putDoubles(Arrays.copyOf(ahead, length));
    }

    void restore(StateReader in) {
        ahead = in.getDoubles();
        length = ahead.length;
    }

    private void extend(int steps) {
        if (steps > ahead.length) {
            ahead = Arrays.copyOf(ahead, steps);
        }
        length = Math.max(length, steps);
    }
}
