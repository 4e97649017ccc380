package las.core.internal.adaptive;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * What plain OA would do from the current step on if nothing more came: a few <em>runs</em> of steps, each at one speed
 * and slower than the one before. It takes far less room than OA's backlog.
 *
 * <p>It is exactly OA as long as no work is due before work that came earlier. Work that is due inside a run finds the
 * run's earlier steps taken, so the plan is then an estimate.
 */
final class OaPlan {
    private int[] steps = new int[2];
    private double[] speeds = new double[2];
    private int runs;

    boolean isEmpty() {
        return runs == 0;
    }

    void clear() {
        runs = 0;
    }

    /** Adds work that is due within {@code within} steps, the current one included. */
    void add(double work, int within) {
        if (work == 0) {
            return;
        }
        int run = 0;
        int left = within;
        while (run < runs && steps[run] < left) {
            left -= steps[run++];
        }
        if (run == runs) {
            insert(run, left, 0);
        } else if (steps[run] > left) {
            steps[run] -= left;
            insert(run, left, speeds[run]);
        }
        speeds[run] += work / left;
        for (; run > 0 && speeds[run] >= speeds[run - 1]; run--) {
            steps[run - 1] += steps[run];
            speeds[run - 1] += (speeds[run] - speeds[run - 1]) * steps[run] / steps[run - 1];
            remove(run);
        }
    }

    /** Returns the current step's speed, and makes the next step the current one. */
    double take() {
        if (runs == 0) {
            return 0;
        }
        double speed = speeds[0];
        if (--steps[0] == 0) {
            remove(0);
        }
        return speed;
    }

    /** The energy of the whole plan, given that of one step at each speed. */
    double energy(DoubleUnaryOperator power) {
        double sum = 0;
        for (int run = 0; run < runs; run++) {
            sum += steps[run] * power.applyAsDouble(speeds[run]);
        }
        return sum;
    }

    private void insert(int run, int length, double speed) {
        if (runs == steps.length) {
            steps = Arrays.copyOf(steps, runs + runs / 2);
            speeds = Arrays.copyOf(speeds, steps.length);
        }
        System.arraycopy(steps, run, steps, run + 1, runs - run);
        System.arraycopy(speeds, run, speeds, run + 1, runs - run);
        steps[run] = length;
        speeds[run] = speed;
        runs++;
    }

    private void remove(int run) {
        runs--;
        System.arraycopy(steps, run + 1, steps, run, runs - run);
        System.arraycopy(speeds, run + 1, speeds, run, runs - run);
    }

    void save(StateWriter out) {
        out.putInt(runs);
        for (int run = 0; run < runs; run++) {
            out.putInt(steps[run]).putDouble(speeds[run]);
        }
    }

    void restore(StateReader in) {
        for (int left = in.getInt(); left > 0; left--) {
            insert(runs, in.getInt(), in.getDouble());
        }
    }
}
