package las.backtest.study;

import las.core.Backtest;
import las.core.Series;

/** What one policy did with one key's work, in a backtest or through Kafka. */
public record Run(Series schedule, double missedWork, double unfinishedWork) {
    static Run of(Backtest backtest) {
        return new Run(backtest.schedule(), backtest.missedWork(), backtest.unfinishedWork());
    }
}
