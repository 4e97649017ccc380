package las.backtest.pool;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.core.internal.hardware.Pool;

/** Runs one key's work on a simulated pool, under each kind of scaler. */
public record PoolBacktest(Workload load, Pool pool) {
    /** An online policy, as the live scheduler and actuator run it. */
    public PoolRun scheduled(Settings settings, String key, List<Prediction> predictions) {
        return run(new ScheduledScaler(settings, pool, key, predictions));
    }

    public PoolRun hpa() {
        return run(new Hpa(pool));
    }

    /** KEDA with the threshold that is best in hindsight. */
    public PoolRun keda(double deadlineSeconds) {
        return Keda.tuned(load, pool, deadlineSeconds);
    }

    /** Every replica while work waits, and the minimum otherwise. */
    public PoolRun race() {
        return run((Scaler.ByStep) (step, arrivals, seen) -> seen.depth() > 0 ? pool.max() : pool.min());
    }

    /** The whole steps that a replica may take to start. */
    public int startupSteps() {
        return (int) -Math.floorDiv(-pool.startup().toMillis(), load.stepMillis());
    }

    /** Follows a plan that is known in advance, {@link #startupSteps} late and rounded up to whole replicas. */
    public PoolRun planned(Series plan) {
        double ofOne = pool.capacity() * (double) load.stepMillis() / 1000;
        return run((Scaler.ByStep)
                (step, arrivals, seen) -> pool.atLeast(LongStream.rangeClosed(step - startupSteps(), step)
                                .mapToDouble(plan::at)
                                .max()
                                .orElseThrow()
                        / ofOne));
    }

    private PoolRun run(Scaler scaler) {
        return new PoolSimulation(load, pool, scaler).run(OptionalDouble.empty());
    }
}
