package las.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import las.producer.tail.LogNames;
import las.producer.tail.PositionPlace;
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

    private Path usualDirectory = Path.of(System.getProperty("user.home"), ".las", "tail");

    /** Where positions go when no file is named. */
    void keepPositionsIn(Path directory) {
        usualDirectory = directory;
    }

    /** Checks that {@code files} can be followed. It connects to nothing yet. */
    TailSource source(List<String> files, ReadOptions options, HeartbeatOptions heartbeats, Cluster cluster) {
        LogNames logs = files.equals(List.of(Source.STANDARD_INPUT)) ? null : new LogNames(files);
        String name = heartbeats.name("tail " + (logs == null ? Source.STANDARD_INPUT : logs.label()));
        PositionPlace position = positionFile != null
                ? PositionPlace.chosen(positionFile)
                : PositionPlace.usual(
                        usualDirectory,
                        logs == null ? name : String.join("\n", logs.all()),
                        cluster.topics().arrivals(),
                        options.key());
        // With a position, a log may be absent for now, in the middle of a rotation.
        if (logs != null && !Files.exists(position.file())) {
            logs.check();
        }
        return new TailSource(logs, position, fromStart, name, options, heartbeats, cluster);
    }
}
