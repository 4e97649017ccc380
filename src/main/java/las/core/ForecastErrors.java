package las.core;

import java.util.List;
import java.util.OptionalDouble;
import las.core.internal.forecast.Forecaster;
import las.core.internal.forecast.Predictions;
import las.core.internal.forecast.ShiftedError;

/**
 * The paper's three measures of how wrong a forecast was, in units of energy. Steps that had no forecast are left out.
 */
public final class ForecastErrors {
    /** Terms of err^(λ) that weigh less than this are left out. */
    private static final double NEGLIGIBLE = 1e-6;

    private final long firstStep;
    private final double[] expected;
    private final double err;
    private final double shifted;
    private final double evolving;
    private final int coveredSteps;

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
        expected = new double[work.length()];
        double[] real = new double[work.length()];
        double[] known = new double[work.length()];
        double[] ahead = new double[2 + (int) (Math.log(NEGLIGIBLE) / Math.log(lambda))];
        double plainSum = 0;
        double evolvingSum = 0;
        int covered = 0;
        for (int i = 0; i < expected.length; i++) {
            long step = firstStep + i;
            expected[i] = forecaster.begin(step);
            if (!Double.isNaN(expected[i])) {
                real[i] = work.at(step);
                known[i] = expected[i];
                plainSum += power(real[i] - known[i], settings.alpha());
                covered++;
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
        coveredSteps = covered;
        shifted = Math.min(err, ShiftedError.of(real, known, shiftSteps, settings.alpha()));
    }

    private static double power(double difference, double alpha) {
        double size = Math.abs(difference);
        return alpha == 3 ? size * size * size : Math.pow(size, alpha);
    }

    /** What was forecast for {@code step} when it came. */
    public OptionalDouble expected(long step) {
        boolean known = step >= firstStep
                && step - firstStep < expected.length
                && !Double.isNaN(expected[(int) (step - firstStep)]);
        return known ? OptionalDouble.of(expected[(int) (step - firstStep)]) : OptionalDouble.empty();
    }

    public int coveredSteps() {
        return coveredSteps;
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
