package las.backtest.study;

import las.core.ForecastErrors;

/** The paper's error measures, added up over keys. */
public record ErrorTotals(long steps, double err, double shifted, double evolving) {
    static final ErrorTotals NONE = new ErrorTotals(0, 0, 0, 0);

    ErrorTotals plus(ForecastErrors key) {
        return new ErrorTotals(
                steps + key.coveredSteps(), err + key.err(), shifted + key.shifted(), evolving + key.evolving());
    }
}
