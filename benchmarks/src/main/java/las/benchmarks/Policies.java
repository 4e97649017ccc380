package las.benchmarks;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import las.core.Backtest;
import las.core.Optimum;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one step of each policy, and of the optimum, on a generated daily wave with the default settings. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class Policies {
    private static final int STEPS = 144 * 70;

    @Param({"avr", "asap", "oa", "qoa", "bkp", "las-trust", "las", "split", "adaptive", "opt"})
    public String policy;

    private Series work;

    @Setup
    public void generate() {
        SplittableRandom random = new SplittableRandom(1);
        work = Series.of(
                0,
                IntStream.range(0, STEPS)
                        .mapToDouble(step -> (100 + 80 * Math.sin(step * Math.PI / 72)) * random.nextDouble(0.7, 1.3))
                        .toArray());
    }

    @Benchmark
    @OperationsPerInvocation(STEPS)
    public Series step() {
        Settings.Builder settings = Settings.builder();
        return policy.equals("opt")
                ? Optimum.of(work, settings.build().deadlineSteps())
                : Backtest.run(settings.policy(PolicyKind.fromId(policy)).build(), "key", work, List.of())
                        .schedule();
    }
}
