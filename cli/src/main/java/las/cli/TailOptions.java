package las.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the following of logs starts, and where it keeps its position. */
final class TailOptions {
    @Option(
            names = "--from-start",
            description = "On the first run, send the lines that are there too. They count as late work.")
    private boolean fromStart;

    @Option(
            names = "--position-file",
            paramLabel = "FILE",
            description = "Where to keep the position (default: under ~/.las/tail).")
    private @Nullable Path positionFile;

    /** Checks that {@code files} can be followed. It connects to nothing yet. */
    TailSource source(List<String> files, ReadOptions options, HeartbeatOptions heartbeats, Cluster cluster) {
        if (files.size() != 1) {
            throw new BadInputException(files.size() + " logs were given. Give one.");
        }
        String file = files.get(0);
        boolean piped = file.equals(Source.STANDARD_INPUT);
        String log = piped ? file : Path.of(file).toAbsolutePath().normalize().toString();
        String name = heartbeats.name("tail " + log);
        Path position = positionFile == null ? usualPosition(piped ? name : log, cluster, options) : positionFile;
        // With a position, the log may be absent for now, in the middle of a rotation.
        if (!Files.exists(position)) {
            Source.check(file);
        }
        return new TailSource(file, position, fromStart, name, options, heartbeats, cluster);
    }

    /** The name is derived from these values and is stored, so it must not change. */
    private static Path usualPosition(String log, Cluster cluster, ReadOptions options) {
        String identity = log + "\n" + cluster.topics().arrivals() + "\n" + options.key();
        return Path.of(
                System.getProperty("user.home"),
                ".las",
                "tail",
                UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)) + ".json");
    }
}
