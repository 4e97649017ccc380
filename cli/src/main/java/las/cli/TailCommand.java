package las.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import las.producer.Heartbeats;
import las.producer.OnExit;
import las.producer.Pipe;
import las.producer.Publisher;
import las.producer.tail.Tail;
import las.schemas.Cluster;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "tail", description = "Publish a growing log as live arrivals, through rotations and restarts.")
final class TailCommand implements Callable<Integer> {
    /** How long a stop waits for the broker to acknowledge the last chunk, so that it is not sent again. */
    private static final Duration LAST_CHUNK = Duration.ofSeconds(10);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The log; - is standard input.")
    private String file;

    @Option(
            names = "--from-start",
            description = "On the first run, send the lines that are there too. They count as late work.")
    private boolean fromStart;

    @Option(
            names = "--position-file",
            paramLabel = "FILE",
            description = "Where to keep the position (default: under ~/.las/tail).")
    private @Nullable Path positionFile;

    @Mixin
    private HeartbeatOptions source;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() throws InterruptedException {
        ReadOptions options = input.options(time);
        Cluster cluster = connection.cluster();
        boolean piped = file.equals(Source.STANDARD_INPUT);
        String log = piped ? file : Path.of(file).toAbsolutePath().normalize().toString();
        String name = source.name("tail " + log);
        Path position = positionFile == null ? usualPosition(piped ? name : log, cluster, options) : positionFile;
        // With a position, the log may be absent for now, in the middle of a rotation.
        if (!Files.exists(position)) {
            Source.check(file);
        }
        try (Publisher publisher =
                new Publisher(cluster, List.of(cluster.topics().arrivals()))) {
            Consumer<String> notes = spec.commandLine().getErr()::println;
            Heartbeats heartbeats = new Heartbeats(name, publisher, Clock.systemUTC());
            Tail tail = new Tail(options, publisher, heartbeats, Clock.systemUTC(), notes);
            Shutdown shutdown = Shutdown.hold(spec, LAST_CHUNK);
            OnExit onStop = source.onExit(OnExit.FALLBACK);
            try {
                if (piped) {
                    try (Pipe pipe = new Pipe(() -> System.in)) {
                        tail.follow(pipe, position, source.onExit(OnExit.DRAIN), onStop, shutdown::requested);
                    }
                } else {
                    tail.follow(Path.of(file), position, fromStart, onStop, shutdown::requested);
                }
            } finally {
                heartbeats.abandon(notes);
            }
        }
        return ExitCode.OK;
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
