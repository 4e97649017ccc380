package las.backtest.pool;

import java.util.List;
import las.core.Job;
import las.core.Prediction;
import las.core.Settings;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.Outcome;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.feedback.Measurement;
import las.core.internal.hardware.LevelChooser;
import las.core.internal.hardware.Pool;

/** The live scheduler and an actuator's choice of level, with one queue report at the end of each step and no grace. */
final class ScheduledScaler implements Scaler.ByStep {
    private final LoopTiming timing;
    private final KeyScheduler scheduler;
    private final LevelChooser actuator;

    ScheduledScaler(Settings settings, Pool pool, String key, List<Prediction> predictions) {
        timing = new LoopTiming(
                settings.step().toMillis(),
                0,
                LoopTiming.checkStartup(pool.startup(), settings).toMillis());
        scheduler = new KeyScheduler(settings, timing, pool, key);
        predictions.forEach(scheduler::predict);
        actuator = new LevelChooser(pool.levels());
    }

    @Override
    public int replicas(long step, List<Job> arrivals, Seen pool) {
        Measurement report = new Measurement((step + 1) * timing.stepMillis() - 1, pool.depth(), List.of());
        Outcome outcome = scheduler.step(step, arrivals, report);
        double speed = 1000 * outcome.result().work() / (double) timing.stepMillis();
        return (int) actuator.next(speed, pool.replicas(), outcome.replicas() != null);
    }
}
