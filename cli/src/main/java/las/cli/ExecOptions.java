package las.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of the actuator that runs a program. */
final class ExecOptions {
    @Option(names = "--levels", split = ",", paramLabel = "LEVEL", description = "The only levels that exist.")
    List<Double> table = new ArrayList<>();

    @Option(
            names = "--timeout",
            defaultValue = "30s",
            paramLabel = "DURATION",
            description = "Stop the program after this long (default: ${DEFAULT-VALUE}).")
    Duration timeout;
}
