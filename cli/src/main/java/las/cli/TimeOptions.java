package las.cli;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import las.core.BadInputException;
import las.core.Settings;
import picocli.CommandLine.Option;

/** The options that place times in steps and in days. */
final class TimeOptions {
    @Option(
            names = "--step",
            defaultValue = "10m",
            paramLabel = "DURATION",
            description = "The length of a step, in whole seconds (default: ${DEFAULT-VALUE}).")
    private Duration step;

    @Option(
            names = "--zone",
            defaultValue = "UTC",
            paramLabel = "ZONE",
            description = "The time zone of days and weeks, and of times that name none (default: ${DEFAULT-VALUE}).")
    private String zone;

    Duration step() {
        return Settings.checkStep(step);
    }

    ZoneId zone() {
        try {
            return ZoneId.of(zone);
        } catch (DateTimeException e) {
            throw new BadInputException(
                    "--zone: \"" + zone + "\" is not a time zone. Use a name such as Europe/Paris, or an offset.", e);
        }
    }
}
