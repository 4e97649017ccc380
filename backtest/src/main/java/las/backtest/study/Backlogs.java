package las.backtest.study;

import las.core.Series;

/** The backlog that a schedule leaves after each step. */
public final class Backlogs {
    private static final double ROUNDING = 1e-9;

    private Backlogs() {}

    public static double[] of(Series work, Series schedule) {
        double[] backlogs = new double[schedule.length()];
        double backlog = 0;
        double highest = 0;
        for (int i = 0; i < backlogs.length; i++) {
            long step = schedule.firstStep() + i;
            backlog += work.at(step);
            highest = Math.max(highest, backlog);
            backlog -= schedule.at(step);
            if (backlog <= ROUNDING * highest) {
                backlog = 0;
                highest = 0;
            }
            backlogs[i] = backlog;
        }
        return backlogs;
    }
}
