package las.backtest.study;

import java.util.OptionalDouble;
import las.core.ForecastErrors;
import las.core.Series;

/**
 * How wrong the forecast was, added up over keys and over the steps that had one.
 *
 * @param work the work of those steps
 * @param absolute the sum of |forecast − work|
 * @param err with {@code shifted} and {@code evolving}, the paper's three measures
 */
public record ErrorTotals(long steps, double work, double absolute, double err, double shifted, double evolving) {
    static final ErrorTotals NONE = new ErrorTotals(0, 0, 0, 0, 0, 0);

    ErrorTotals plus(ForecastErrors key, Series arrived) {
        double covered = 0;
        double off = 0;
        for (long step = arrived.firstStep(); step < arrived.endStep(); step++) {
            OptionalDouble expected = key.expected(step);
            if (expected.isPresent()) {
                covered += arrived.at(step);
                off += Math.abs(expected.getAsDouble() - arrived.at(step));
            }
        }
        return new ErrorTotals(
                steps + key.coveredSteps(),
                work + covered,
                absolute + off,
                err + key.err(),
                shifted + key.shifted(),
                evolving + key.evolving());
    }
}
