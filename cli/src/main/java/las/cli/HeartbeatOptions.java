package las.cli;

import las.core.BadInputException;
import las.producer.OnExit;
import las.producer.SourceName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a live source's heartbeats. */
final class HeartbeatOptions {
    @Option(
            names = "--on-exit",
            paramLabel = "fallback|drain",
            description =
                    "Whether a stop sends the actuators to their fallback, or is on purpose and lets the work drain"
                            + " (default: fallback, but drain for `tail -` at the end of its pipe).")
    private @Nullable OnExit onExit;

    @Option(
            names = "--source-name",
            paramLabel = "NAME",
            description =
                    "Tells this source from others of the same key (default: the command, its input and the host).")
    private @Nullable String name;

    OnExit onExit(OnExit usual) {
        return onExit == null ? usual : onExit;
    }

    /** {@code what} is the command and its input. */
    String name(String what) {
        if (name != null && (name.isBlank() || name.length() > SourceName.MAX_LENGTH)) {
            throw new BadInputException(
                    "--source-name is empty or too long. Give 1 to " + SourceName.MAX_LENGTH + " characters.");
        }
        return name == null ? SourceName.onThisHost(what) : name;
    }
}
