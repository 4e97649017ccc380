package las.cli;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalDouble;
import las.core.BadInputException;
import las.core.internal.hardware.PowerCurve;
import las.traces.power.CurveFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a machine's power curve. */
final class CurveOptions {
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

    Optional<String> file() {
        return Optional.ofNullable(file);
    }

    /** The decimal mark and the encoding are found out where they are null. */
    Optional<PowerCurve> read(@Nullable Character decimal, @Nullable Charset encoding) {
        if (idleWatts != null && (file == null || !(idleWatts >= 0 && Double.isFinite(idleWatts)))) {
            throw new BadInputException(
                    "--idle-watts is " + idleWatts + ". Give watts of 0 or more, together with a curve as --power.");
        }
        OptionalDouble idle = idleWatts == null ? OptionalDouble.empty() : OptionalDouble.of(idleWatts);
        return file().map(path -> CurveFile.read(path, idle, decimal, encoding));
    }
}
