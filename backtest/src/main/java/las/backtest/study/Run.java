package las.backtest.study;

import java.util.Optional;
import las.backtest.fleet.FullSchedule;
import las.backtest.pool.PoolRun;
import las.core.Backtest;
import las.core.Series;
import las.core.Settings;
import las.core.internal.policy.Parameters;

/**
 * What one policy did with one key's work, in a backtest or through Kafka.
 *
 * @param schedule the work of each step up to the last deadline
 * @param unfinishedWork the missed work that is still undone then
 */
public record Run(Series schedule, double missedWork, double unfinishedWork, Optional<PoolRun> onPool) {
    public Run(Series schedule, double missedWork, double unfinishedWork) {
        this(schedule, missedWork, unfinishedWork, Optional.empty());
    }

    static Run of(PoolRun run) {
        return new Run(run.schedule(), run.lateWork(), run.unfinishedWork(), Optional.of(run));
    }

    static Run of(Backtest backtest) {
        return new Run(backtest.schedule(), backtest.missedWork(), backtest.unfinishedWork());
    }

    /** This run, and the steps that finish its work under the speed limit of {@code settings}. */
    public FullSchedule toTheEnd(Settings settings) {
        return new FullSchedule(schedule, unfinishedWork, Parameters.maxWork(settings));
    }

    /** The same run, ending before {@code endStep}. A replay of jobs runs on past the last of their own deadlines. */
    Run cutAt(long endStep) {
        Series.Builder kept = Series.builder(schedule.firstStep());
        double cut = 0;
        for (long step = schedule.firstStep(); step < Math.max(endStep, schedule.endStep()); step++) {
            if (step < endStep) {
                kept.add(step, schedule.at(step));
            } else {
                cut += schedule.at(step);
            }
        }
        return new Run(kept.build(), missedWork, unfinishedWork + cut);
    }
}
