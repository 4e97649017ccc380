package las.cli;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import las.core.BadInputException;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.hardware.ReplicaRange;
import las.traces.power.CurveFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The hardware options that schedulers and actuators share: how many machines there are, and what each draws. */
final class MachineOptions {
    @Option(
            names = "--machines",
            paramLabel = "COUNT",
            description = "A fixed fleet that is always on, and shares the work evenly (default: 1).")
    private @Nullable Integer machines;

    @Option(
            names = "--replicas",
            paramLabel = "MIN..MAX",
            description = "An elastic pool of whole replicas, in place of a fleet.")
    private @Nullable String replicas;

    @Option(
            names = "--power",
            paramLabel = "FILE",
            description = "One machine's measured curve: a table of level,speed,watts.")
    private @Nullable String file;

    @Option(
            names = "--idle-watts",
            paramLabel = "WATTS",
            description = "What an idle machine draws, if the curve has no row at speed 0 (default: 0).")
    private @Nullable Double idleWatts;

    OptionalInt machines() {
        return machines == null ? OptionalInt.empty() : OptionalInt.of(machines);
    }

    Optional<ReplicaRange> replicas() {
        if (replicas != null && machines != null) {
            throw ReplicaRange.besideMachines();
        }
        return Optional.ofNullable(replicas).map(ReplicaRange::parse);
    }

    Optional<String> curveFile() {
        return Optional.ofNullable(file);
    }

    /** Reads the curve. Its decimal mark and encoding are found out where they are null. */
    Optional<PowerCurve> curve(@Nullable Character decimal, @Nullable Charset encoding) {
        return curve(file, idleWatts, decimal, encoding);
    }

    static Optional<PowerCurve> curve(
            @Nullable String file,
            @Nullable Double idleWatts,
            @Nullable Character decimal,
            @Nullable Charset encoding) {
        if (idleWatts != null && (file == null || !(idleWatts >= 0 && Double.isFinite(idleWatts)))) {
            throw new BadInputException(
                    "--idle-watts is " + idleWatts + ". Give watts of 0 or more, together with a curve as --power.");
        }
        OptionalDouble idle = idleWatts == null ? OptionalDouble.empty() : OptionalDouble.of(idleWatts);
        return Optional.ofNullable(file).map(path -> CurveFile.read(path, idle, decimal, encoding));
    }
}
