package las.cli;

import java.time.Duration;
import java.util.OptionalDouble;
import java.util.Set;
import las.actuator.Actuator;
import las.core.BadInputException;
import las.core.internal.hardware.CurveLevels;
import las.core.internal.hardware.Levels;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every actuator that sets something. Each has its own unit of level, in which these count. */
final class LevelOptions {
    @Option(names = "--min", paramLabel = "LEVEL", description = "Never go below this level.")
    private @Nullable Double min;

    @Option(names = "--max", paramLabel = "LEVEL", description = "Never go above this level.")
    private @Nullable Double max;

    @Option(
            names = "--fallback",
            paramLabel = "LEVEL",
            description = "The level while there is no command (default: the maximum).")
    private @Nullable Double fallback;

    @Option(
            names = "--patience",
            defaultValue = "5s",
            paramLabel = "DURATION",
            description = "How late the next command may be before the fallback (default: ${DEFAULT-VALUE}).")
    private Duration patience;

    @Option(
            names = "--max-owed",
            paramLabel = "DURATION",
            description = "Make up for work that --max cut off for at most this long (default: 60 steps).")
    private @Nullable Duration maxOwed;

    @Option(names = "--dry-run", description = "Print what would be done, and change nothing.")
    private boolean dryRun;

    OptionalDouble min() {
        return min == null ? OptionalDouble.empty() : OptionalDouble.of(min);
    }

    OptionalDouble max() {
        return max == null ? OptionalDouble.empty() : OptionalDouble.of(max);
    }

    double requiredMax() {
        return max().orElseThrow(() -> new BadInputException(
                "--max is missing. Give the highest level, which is also the one to fall back to."));
    }

    boolean isDryRun() {
        return dryRun;
    }

    Actuator.Options options(Set<String> keys, Levels possible) {
        Levels levels = possible.within(min(), max());
        return new Actuator.Options(keys, levels, fallback == null ? levels.max() : fallback, patience, maxOwed);
    }

    Actuator.Options options(Set<String> keys, CurveLevels curve) {
        Levels speeds = curve.speeds();
        return new Actuator.Options(
                keys, speeds, fallback == null ? speeds.max() : curve.speedAtLeast(fallback), patience, maxOwed);
    }
}
