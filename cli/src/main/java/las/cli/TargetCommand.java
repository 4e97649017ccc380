package las.cli;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The actuators that set something. */
abstract class TargetCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--key",
            paramLabel = "KEY",
            description = "The key to follow (default: default). exec and http take several, and default to all.")
    private Set<String> keys = new LinkedHashSet<>();

    @Mixin
    private LevelOptions levels;

    @Mixin
    private MachineOptions hardware;

    @Mixin
    private ClusterOptions cluster;

    abstract Actuation open(Targets targets);

    @Override
    public void run() {
        Actuation actuation = open(new Targets(keys, levels, hardware, spec.commandLine()));
        Shutdown.hold(spec);
        try {
            actuation.follow(cluster.cluster());
        } finally {
            actuation.close();
        }
        spec.commandLine().getErr().println("Stopped.");
    }

    @Command(
            name = "cpufreq",
            description = "Set the CPUs' frequency. Levels are MHz. Restores the old setting on exit.")
    static final class Cpufreq extends TargetCommand {
        @Option(
                names = "--capacity",
                converter = Speeds.PerSecond.class,
                required = true,
                paramLabel = "SPEED",
                description = "The work per second at the top frequency.")
        private double capacity;

        @Option(
                names = "--root",
                defaultValue = Targets.CPU_ROOT,
                paramLabel = "DIR",
                description = "The directory that holds cpufreq/ (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        Actuation open(Targets targets) {
            return targets.cpufreq(root, capacity);
        }
    }

    @Command(
            name = "cgroup",
            description = "Set a cgroup's CPU quota. Levels are CPUs. Restores the old setting on exit.")
    static final class Cgroup extends TargetCommand {
        @Option(
                names = "--capacity",
                converter = Speeds.PerSecond.class,
                required = true,
                paramLabel = "SPEED",
                description = "The work per second of one CPU, or with --power of the curve's top row.")
        private double capacity;

        @Option(
                names = "--cgroup",
                required = true,
                paramLabel = "PATH",
                description = "The cgroup, such as system.slice/app.service.")
        private String cgroup;

        @Option(
                names = "--root",
                defaultValue = Targets.CGROUP_ROOT,
                paramLabel = "DIR",
                description = "Where cgroup v2 is mounted (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        Actuation open(Targets targets) {
            return targets.cgroup(root, cgroup, capacity);
        }
    }

    @Command(
            name = "exec",
            description = "Run a program for each command, with LAS_KEY, LAS_LEVEL and LAS_SPEED set, and no shell.")
    static final class Exec extends TargetCommand {
        @Parameters(arity = "1..*", paramLabel = "PROGRAM", description = "The program and its arguments, after --.")
        private List<String> program;

        @Option(
                names = "--capacity",
                converter = Speeds.PerSecond.class,
                paramLabel = "SPEED",
                description =
                        "The work per second of one unit; levels are then whole units. Without it, a level is a speed."
                                + " With --power, that of the curve's top row.")
        private @Nullable Double capacity;

        @Mixin
        private ExecOptions exec;

        @Override
        Actuation open(Targets targets) {
            return targets.exec(program, exec, capacity);
        }
    }

    @Command(
            name = "http",
            description = "Serve each key's speed and replicas, for KEDA and Prometheus. Levels are replicas.")
    static final class Http extends TargetCommand {
        @Option(
                names = "--capacity",
                converter = Speeds.PerSecond.class,
                required = true,
                paramLabel = "SPEED",
                description = "The work per second of one replica.")
        private double capacity;

        @Option(
                names = "--http-host",
                defaultValue = "127.0.0.1",
                paramLabel = "HOST",
                description = "The address to listen on (default: ${DEFAULT-VALUE}).")
        private String host;

        @Option(
                names = "--http-port",
                defaultValue = Targets.HTTP_PORT,
                converter = Port.class,
                paramLabel = "PORT",
                description = "The port (default: ${DEFAULT-VALUE}).")
        private int port;

        @Override
        Actuation open(Targets targets) {
            return targets.http(host, port, capacity);
        }
    }
}
