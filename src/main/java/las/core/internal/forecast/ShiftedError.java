package las.core.internal.forecast;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * The paper's err_η: the least err between the real work and any forecast that is the given one with work moved by at
 * most m steps.
 *
 * <p>Such a forecast w is not negative, and its running sum W_i lies between the given one's at i − m and at i + m. At
 * the optimum w_i = max(0, real_i + λ_i), where λ changes only where W touches a bound, whatever α is. A forward pass
 * keeps W_i as a rising, piecewise linear function of λ and notes where each bound cuts it; a backward pass reads the
 * λ_i off. That takes O(n log n).
 */
public final class ShiftedError {
    /** The changes of slope of W_i(λ). Left of them all W is constant; right of them all it is slope · λ + intercept. */
    private final TreeMap<Double, Integer> knots = new TreeMap<>();

    private double constant;
    private int slope;
    private double intercept;

    private ShiftedError() {}

    /**
     * Collects the steps to compare. No work can move across a run of more than 2m steps with neither work nor forecast,
     * so such a run is cut short.
     */
    public static final class Steps {
        /** Empty steps kept beyond 2m, in which rounding settles. */
        private static final int SPARE = 8;

        private final int shift;
        private final DoubleStream.Builder reals = DoubleStream.builder();
        private final DoubleStream.Builder forecasts = DoubleStream.builder();
        private long emptyRun;

        public Steps(int shift) {
            this.shift = shift;
        }

        public void add(double real, double forecast) {
            emptyRun = real == 0 && forecast == 0 ? emptyRun + 1 : 0;
            if (emptyRun <= 2L * shift + SPARE) {
                reals.add(real);
                forecasts.add(forecast);
            }
        }

        /** Call once, after the last step. */
        public double error(double alpha) {
            return of(reals.build().toArray(), forecasts.build().toArray(), shift, alpha);
        }
    }

    public static double of(double[] real, double[] forecast, int shift, double alpha) {
        int n = real.length;
        double[] forecastBefore = new double[n + 1];
        for (int i = 0; i < n; i++) {
            forecastBefore[i + 1] = forecastBefore[i] + forecast[i];
        }
        ShiftedError sum = new ShiftedError();
        double[] lowest = new double[n];
        double[] highest = new double[n];
        for (int i = 0; i < n; i++) {
            sum.addStep(real[i]);
            lowest[i] = sum.raiseTo(forecastBefore[i == n - 1 ? n : Math.max(0, i + 1 - shift)]);
            highest[i] = sum.capAt(forecastBefore[Math.min(n, i + 1 + shift)]);
        }
        double error = 0;
        double lambda = 0;
        for (int i = n - 1; i >= 0; i--) {
            lambda = Math.min(highest[i], Math.max(lowest[i], lambda));
            error += Math.pow(Math.abs(Math.max(lambda, -real[i])), alpha);
        }
        return error;
    }

    private void addStep(double real) {
        knots.merge(0 - real, 1, Integer::sum);
        slope++;
        intercept += real;
    }

    /** Replaces W by max(W, bound), and returns the λ below which that changes it. */
    private double raiseTo(double bound) {
        if (constant >= bound) {
            return Double.NEGATIVE_INFINITY;
        }
        double at = knots.firstKey();
        double value = constant;
        int rising = 0;
        while (!knots.isEmpty() && value + rising * (knots.firstKey() - at) < bound) {
            Map.Entry<Double, Integer> knot = knots.pollFirstEntry();
            value += rising * (knot.getKey() - at);
            at = knot.getKey();
            rising += knot.getValue();
        }
        double crossing = at + (bound - value) / rising;
        knots.merge(crossing, rising, Integer::sum);
        constant = bound;
        return crossing;
    }

    /** Replaces W by min(W, bound), and returns the λ above which that changes it. */
    private double capAt(double bound) {
        double crossing = Double.POSITIVE_INFINITY;
        while (!knots.isEmpty() && slope * knots.lastKey() + intercept >= bound) {
            Map.Entry<Double, Integer> knot = knots.pollLastEntry();
            crossing = knot.getKey();
            slope -= knot.getValue();
            intercept += knot.getValue() * knot.getKey();
        }
        if (slope > 0) {
            crossing = Math.min(crossing, (bound - intercept) / slope);
            knots.merge(crossing, -slope, Integer::sum);
        }
        slope = 0;
        intercept = bound;
        return crossing;
    }
}
