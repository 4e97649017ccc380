package las.core;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import las.core.internal.forecast.Forecaster;
import las.core.internal.forecast.Predictions;
import las.core.internal.forecast.ShiftedError;
import las.core.internal.series.SparseValues;

/**
 * The paper's three measures of how wrong a forecast was, in units of energy. Steps that had no forecast are left out.
 */
public final class ForecastErrors {
    /** Terms of err^(λ) that weigh less than this are left out. */
    private static final double NEGLIGIBLE = 1e-6;

    private final long firstStep;
    private final SparseValues expected = new SparseValues();
    private final BitSet covered = new BitSet();
    private final double err;
    private final double shifted;
    private final double evolving;

    /**
     * Measures the forecast that a scheduler with these settings and predictions holds as it goes through {@code work}.
     *
     * @param shiftSteps the paper's ηD
     * @param lambda the paper's λ, above 0 and at most 0.999: how slowly an error fades with its lead time
     */
    public ForecastErrors(Settings settings, Series work, List<Prediction> predictions, int shiftSteps, double lambda) {
        if (!(lambda > 0 && lambda <= 0.999) || shiftSteps < 0) {
            throw new BadInputException("--lambda is " + lambda + " and the shift " + shiftSteps
                    + ". Give a lambda above 0 and at most 0.999, and a shift of 0 or more.");
        }
        Predictions updates = new Predictions();
        predictions.forEach(updates::add);
        Forecaster forecaster =
                new Forecaster(settings.toBuilder().policy(PolicyKind.ADAPTIVE).build(), updates);
        firstStep = work.firstStep();
        ShiftedError.Steps compared = new ShiftedError.Steps(shiftSteps);
        double[] ahead = new double[2 + (int) (Math.log(NEGLIGIBLE) / Math.log(lambda))];
        double plainSum = 0;
        double evolvingSum = 0;
        for (int i = 0; i < work.length(); i++) {
            long step = firstStep + i;
            double now = forecaster.begin(step);
            if (Double.isNaN(now)) {
                compared.add(0, 0);
            } else {
                compared.add(work.at(step), now);
                plainSum += power(work.at(step) - now, settings.alpha());
                expected.add(i, now);
                covered.set(i);
            }
            forecaster.fill(step, ahead);
            double weight = 1;
            for (int lead = 1; lead < ahead.length && step + lead < work.endStep(); lead++) {
                weight *= lambda;
                if (!Double.isNaN(ahead[lead])) {
                    evolvingSum += weight * power(work.at(step + lead) - ahead[lead], settings.alpha());
                }
            }
            forecaster.end(step, work.at(step));
        }
        err = plainSum;
        evolving = evolvingSum;
        shifted = Math.min(err, compared.error(settings.alpha()));
    }

    private static double power(double difference, double alpha) {
        double size = Math.abs(difference);
        return alpha == 3 || size == 0 ? size * size * size : Math.pow(size, alpha);
    }

    /** What was forecast for {@code step} when it came. */
    public OptionalDouble expected(long step) {
        long index = step - firstStep;
        boolean known = index >= 0 && index < covered.length() && covered.get((int) index);
        return known ? OptionalDouble.of(expected.get((int) index)) : OptionalDouble.empty();
    }

    public int coveredSteps() {
        return covered.cardinality();
    }

    /** err: the sum over steps of |real − forecast|^α. */
    public double err() {
        return err;
    }

    /** err_η: the same, after moving forecast work by up to the shift in the way that helps most. */
    public double shifted() {
        return shifted;
    }

    /** err^(λ): the errors of the forecast held at each step, weighted by λ to the power of their lead time. */
    public double evolving() {
        return evolving;
    }
}
