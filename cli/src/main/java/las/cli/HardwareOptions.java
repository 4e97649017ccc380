package las.cli;

import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Optional;
import las.core.BadInputException;
import las.core.Series;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.PowerCurve;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say what serves each key. */
final class HardwareOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--capacity",
            paramLabel = "SPEED",
            description = "The work per second of one machine or replica at top speed, or with a unit, as in 90/m.")
    private @Nullable String capacity;

    @Option(
            names = "--machines",
            paramLabel = "COUNT",
            description = "A fixed fleet that is always on. With --capacity it is a speed limit (default: 1).")
    private @Nullable Integer machines;

    @Mixin
    private CurveOptions curve;

    Optional<String> curveFile() {
        return curve.file();
    }

    /** Empty in the paper's model. The curve's decimal mark and encoding are found out where they are null. */
    Optional<Hardware> hardware(Duration step, @Nullable Character decimal, @Nullable Charset encoding) {
        Optional<PowerCurve> power = curve.read(decimal, encoding);
        // A capacity in a file or the environment may be meant for an actuator, and must not limit a scheduler by
        // itself.
        if (power.isEmpty()
                && machines == null
                && !command.commandLine().getParseResult().hasMatchedOption("--capacity")) {
            return Optional.empty();
        }
        return Optional.of(new Fleet(capacity(step), power, machines == null ? 1 : machines));
    }

    private double capacity(Duration step) {
        if (capacity == null) {
            throw new BadInputException(
                    "--capacity is missing. Give the work per second of one machine or replica at top speed.");
        }
        double speed = Speeds.workPerSecond("--capacity", capacity, step);
        if (!(speed >= 1 / Series.MAX_WORK && speed <= Series.MAX_WORK)) {
            throw new BadInputException("--capacity is " + capacity + ". Give a speed above 0, and at most 1e30.");
        }
        return speed;
    }
}
