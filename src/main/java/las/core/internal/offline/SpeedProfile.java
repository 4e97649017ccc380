package las.core.internal.offline;

import java.util.Map;
import java.util.TreeMap;

/** A speed that is constant in each slot between two times. Times are in steps since the start of its {@link Instance}. */
public final class SpeedProfile {
    private final int steps;
    private final double[] times;
    private final double[] speeds;

    SpeedProfile(int steps, double[] times, double[] speeds) {
        this.steps = steps;
        this.times = times;
        this.speeds = speeds;
    }

    int slots() {
        return speeds.length;
    }

    double start(int slot) {
        return times[slot];
    }

    double speed(int slot) {
        return speeds[slot];
    }

    /** The work done in each step. */
    public double[] perStep() {
        double[] work = new double[steps];
        for (int slot = 0; slot < slots(); slot++) {
            addWork(work, times[slot], times[slot + 1], speeds[slot]);
        }
        return work;
    }

    static void addWork(double[] work, double from, double to, double speed) {
        for (int step = (int) from; step < to && step < work.length; step++) {
            work[step] += speed * (Math.min(to, step + 1) - Math.max(from, step));
        }
    }

    /** Adds up runs that may overlap. */
    static final class Builder {
        private final int steps;

        /** At each time: the change of speed, and of the number of runs. */
        private final TreeMap<Double, double[]> changes = new TreeMap<>();

        Builder(int steps) {
            this.steps = steps;
        }

        void add(double from, double to, double speed) {
            change(from, speed, 1);
            change(to, -speed, -1);
        }

        private void change(double time, double speed, int runs) {
            double[] change = changes.computeIfAbsent(time, unused -> new double[2]);
            change[0] += speed;
            change[1] += runs;
        }

        SpeedProfile build() {
            double[] times = new double[changes.size()];
            double[] speeds = new double[Math.max(0, times.length - 1)];
            double speed = 0;
            double runs = 0;
            int slot = 0;
            for (Map.Entry<Double, double[]> change : changes.entrySet()) {
                runs += change.getValue()[1];
                // Counting the runs keeps an idle gap at exactly 0.
                speed = runs == 0 ? 0 : Math.max(0, speed + change.getValue()[0]);
                times[slot] = change.getKey();
                if (slot < speeds.length) {
                    speeds[slot++] = speed;
                }
            }
            return new SpeedProfile(steps, times, speeds);
        }
    }
}
