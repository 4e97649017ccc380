package las.cli;

import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Optional;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.ReplicaRange;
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
            description = "The work per second of one machine or replica at top speed, or with a unit, as in 90/m."
                    + " With --machines it is a speed limit.")
    private @Nullable String capacity;

    @Mixin
    private MachineOptions machine;

    MachineOptions machine() {
        return machine;
    }

    @Nullable
    Double capacityIfGiven(Duration step) {
        return capacity == null ? null : capacity(step);
    }

    Optional<String> curveFile() {
        return machine.curveFile();
    }

    /** Empty in the paper's model. The curve's decimal mark and encoding are found out where they are null. */
    Optional<Hardware> hardware(
            Duration step, Duration startup, @Nullable Character decimal, @Nullable Charset encoding) {
        Optional<PowerCurve> curve = machine.curve(decimal, encoding);
        Optional<ReplicaRange> range = machine.replicas();
        if (range.isPresent()) {
            return Optional.of(new Pool(
                    capacity(step), curve, range.get().min(), range.get().max(), startup));
        }
        // A capacity in a file or the environment may be meant for an actuator, and must not limit a scheduler by
        // itself.
        if (curve.isEmpty() && machine.machines().isEmpty() && !isFlag("--capacity")) {
            return Optional.empty();
        }
        return Optional.of(new Fleet(capacity(step), curve, machine.machines().orElse(1)));
    }

    /** Whether {@code option} stands on the command line, rather than in a file or the environment that other commands share. */
    boolean isFlag(String option) {
        return new Given(command).isFlag(option);
    }

    private double capacity(Duration step) {
        if (capacity == null) {
            throw Hardware.noCapacity();
        }
        return Hardware.checkCapacity(Speeds.workPerSecond("--capacity", capacity, step), capacity);
    }
}
