package las.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import las.core.Job;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.Learner;
import las.core.internal.feedback.LoopTiming;
import las.traces.Trace;
import las.traces.read.ReadOptions;

/**
 * Simulates a key's first day, cold and taught, against the same day of a backtest. It prints a Markdown table with the
 * geometric mean over the last seven days of each trace that is given.
 *
 * <p>So that all do the same work, each run starts with the backtest's backlog, and ends by draining its own.
 */
public final class FirstDay {
    private static final int DAYS = 7;
    private static final Settings SETTINGS = Settings.builder().build();
    private static final long DAY = Duration.ofDays(1).dividedBy(SETTINGS.step());

    private static final LoopTiming TIMING = new LoopTiming(SETTINGS.step().toMillis(), 0, 0);
    private static final String KEY = "key";

    private FirstDay() {}

    public static void main(String[] files) {
        System.out.println("| Trace | Cold | Taught | Taught, without the last day | Taught, `--max-regret 0.25` |");
        System.out.println("|---|---|---|---|---|");
        Settings wary = SETTINGS.toBuilder().maxRegret(0.25).build();
        for (String file : files) {
            Trace trace = Trace.read(List.of(file), ReadOptions.defaults(SETTINGS.step()), false, note -> {});
            Series work = trace.work(trace.keys().get(0));
            double[] logs = new double[4];
            for (int back = 1; back <= DAYS; back++) {
                long day = (work.endStep() / DAY - back) * DAY;
                double backtest = energy(backtest(work, day), work, day);
                List<KeyScheduler> keys = List.of(
                        cold(SETTINGS, work, day),
                        taught(SETTINGS, work, day, day),
                        taught(SETTINGS, work, day - DAY, day),
                        taught(wary, work, day, day));
                for (int i = 0; i < logs.length; i++) {
                    logs[i] += Math.log(energy(keys.get(i), work, day) / backtest);
                }
            }
            StringBuilder row = new StringBuilder("| " + Path.of(file).getFileName() + " |");
            for (double sum : logs) {
                row.append(String.format(Locale.ROOT, " %.3f |", Math.exp(sum / DAYS)));
            }
            System.out.println(row);
        }
    }

    private static KeyScheduler backtest(Series work, long day) {
        KeyScheduler scheduler = new KeyScheduler(SETTINGS, TIMING, null, KEY);
        LongStream.range(work.firstStep(), day).forEach(step -> take(scheduler, step, work.at(step)));
        return scheduler;
    }

    /** A change to a policy with no forecast and back keeps the backlog and nothing else. */
    private static KeyScheduler cold(Settings settings, Series work, long day) {
        return backtest(work, day)
                .under(SETTINGS.toBuilder().policy(PolicyKind.OA).build(), TIMING, null, KEY)
                .under(settings, TIMING, null, KEY);
    }

    private static KeyScheduler taught(Settings settings, Series work, long until, long day) {
        Learner learner = new Learner(settings, work.firstStep());
        LongStream.range(work.firstStep(), until).forEach(step -> learner.learn(work.at(step)));
        KeyScheduler scheduler = cold(settings, work, day);
        scheduler.adopt(learner, day);
        return scheduler;
    }

    private static double energy(KeyScheduler scheduler, Series work, long day) {
        double energy = 0;
        for (long step = day; step < day + DAY + SETTINGS.deadlineSteps(); step++) {
            energy += Math.pow(take(scheduler, step, step < day + DAY ? work.at(step) : 0), SETTINGS.alpha());
        }
        return energy;
    }

    private static double take(KeyScheduler scheduler, long step, double work) {
        return scheduler
                .step(step, List.of(new Job(step, SETTINGS.deadlineSteps(), work)))
                .result()
                .work();
    }
}
