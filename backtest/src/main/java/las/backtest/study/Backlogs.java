package las.backtest.study;

import las.core.Series;

/** The backlog that a schedule leaves after each step. */
public final class Backlogs {
    private static final double ROUNDING = 1e-9;

    private Backlogs() {}

    public static Series of(Series work, Series schedule) {
        Series.Builder backlogs = Series.builder(schedule.firstStep());
        double backlog = 0;
        double highest = 0;
        for (long step = schedule.firstStep(); step < schedule.endStep(); step++) {
            backlog += work.at(step);
            highest = Math.max(highest, backlog);
            backlog -= schedule.at(step);
            if (backlog <= ROUNDING * highest) {
                backlog = 0;
                highest = 0;
            }
            backlogs.add(step, Math.min(backlog, Series.MAX_WORK));
        }
        return backlogs.build();
    }
}
