package las.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import las.actuator.Actuator;
import las.actuator.CgroupTarget;
import las.actuator.CpufreqTarget;
import las.actuator.ExecTarget;
import las.actuator.HttpTarget;
import las.actuator.Levels;
import las.actuator.Target;
import las.core.BadInputException;
import las.traces.read.ReadOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The actuators that set something. Each has its own unit of level, in which {@code --min} and {@code --max} count. */
abstract class TargetCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--key",
            paramLabel = "KEY",
            description = "The key to follow (default: default). exec and http take several, and default to all.")
    Set<String> keys = new LinkedHashSet<>();

    @Option(names = "--min", paramLabel = "LEVEL", description = "Never go below this level.")
    @Nullable
    Double min;

    @Option(names = "--max", paramLabel = "LEVEL", description = "Never go above this level.")
    @Nullable
    Double max;

    @Option(
            names = "--fallback",
            paramLabel = "LEVEL",
            description = "The level while there is no command (default: the maximum).")
    private @Nullable Double fallback;

    @Option(
            names = "--patience",
            defaultValue = "5s",
            paramLabel = "DURATION",
            description = "How late the next command may be before the fallback (default: ${DEFAULT-VALUE}).")
    private Duration patience;

    @Option(
            names = "--max-owed",
            paramLabel = "DURATION",
            description = "Make up for work that --max cut off for at most this long (default: 60 steps).")
    private @Nullable Duration maxOwed;

    @Option(names = "--dry-run", description = "Print what would be done, and change nothing.")
    private boolean dryRun;

    @Mixin
    private ClusterOptions cluster;

    void follow(Actuator.Options options, Target target) {
        Shutdown.hold(spec);
        try {
            new Actuator(options, target).follow(cluster.cluster());
        } finally {
            restore(target);
        }
    }

    /** A failure here outranks any before it, since the user must act on it. */
    private static void restore(Target target) {
        try {
            target.close();
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot restore the old setting: " + e.getMessage() + ". Set it by hand.", e);
        }
    }

    Actuator.Options options(Set<String> followed, Levels possible) {
        Levels levels = possible.within(optional(min), optional(max));
        return new Actuator.Options(followed, levels, fallback == null ? levels.max() : fallback, patience, maxOwed);
    }

    @Nullable
    PrintWriter dryRun() {
        return dryRun ? spec.commandLine().getOut() : null;
    }

    Set<String> oneKey() {
        if (keys.size() > 1) {
            throw new BadInputException("one machine follows one key. Give --key once.");
        }
        return keys.isEmpty() ? Set.of(ReadOptions.DEFAULT_KEY) : keys;
    }

    double requiredMax() {
        if (max == null) {
            throw new BadInputException(
                    "--max is missing. Give the highest level, which is also the one to fall back to.");
        }
        return max;
    }

    private static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    @Command(
            name = "cpufreq",
            description = "Set the CPUs' frequency. Levels are MHz. Restores the old setting on exit.")
    static final class Cpufreq extends TargetCommand {
        @Option(
                names = "--capacity",
                required = true,
                paramLabel = "SPEED",
                description = "The work per second at the top frequency.")
        private double capacity;

        @Option(
                names = "--root",
                defaultValue = "/sys/devices/system/cpu",
                paramLabel = "DIR",
                description = "The directory that holds cpufreq/ (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        public void run() {
            CpufreqTarget target = new CpufreqTarget(root, dryRun());
            follow(options(oneKey(), target.levels(capacity)), target);
        }
    }

    @Command(
            name = "cgroup",
            description = "Set a cgroup's CPU quota. Levels are CPUs. Restores the old setting on exit.")
    static final class Cgroup extends TargetCommand {
        @Option(
                names = "--capacity",
                required = true,
                paramLabel = "SPEED",
                description = "The work per second of one CPU.")
        private double capacity;

        @Option(
                names = "--cgroup",
                required = true,
                paramLabel = "PATH",
                description = "The cgroup, such as system.slice/app.service.")
        private String cgroup;

        @Option(
                names = "--root",
                defaultValue = "/sys/fs/cgroup",
                paramLabel = "DIR",
                description = "Where cgroup v2 is mounted (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        public void run() {
            CgroupTarget target = new CgroupTarget(root, cgroup, dryRun());
            follow(
                    options(
                            oneKey(),
                            target.levels(
                                    capacity, max == null ? Runtime.getRuntime().availableProcessors() : max)),
                    target);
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
                paramLabel = "SPEED",
                description =
                        "The work per second of one unit; levels are then whole units. Without it, a level is a speed.")
        private @Nullable Double capacity;

        @Option(names = "--levels", split = ",", paramLabel = "LEVEL", description = "The only levels that exist.")
        private List<Double> table = new ArrayList<>();

        @Option(
                names = "--timeout",
                defaultValue = "30s",
                paramLabel = "DURATION",
                description = "Stop the program after this long (default: ${DEFAULT-VALUE}).")
        private Duration timeout;

        @Override
        public void run() {
            double highest = table.stream().max(Double::compare).orElseGet(this::requiredMax);
            Levels levels =
                    new Levels(capacity == null ? 1 : capacity, 0, highest, table, capacity != null && table.isEmpty());
            follow(options(keys, levels), new ExecTarget(program, timeout, dryRun()));
        }
    }

    @Command(
            name = "http",
            description = "Serve each key's speed and replicas, for KEDA and Prometheus. Levels are replicas.")
    static final class Http extends TargetCommand {
        @Option(
                names = "--capacity",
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
                defaultValue = "9465",
                converter = Port.class,
                paramLabel = "PORT",
                description = "The port (default: ${DEFAULT-VALUE}).")
        private int port;

        @Override
        public void run() {
            Actuator.Options options = options(keys, new Levels(capacity, 0, requiredMax(), List.of(), true));
            PrintWriter dryRun = dryRun();
            if (dryRun != null) {
                follow(options, HttpTarget.dryRun(dryRun));
            } else {
                HttpTarget target = new HttpTarget(host, port, options);
                spec.commandLine().getErr().println("Serving " + target.url() + "/keys");
                follow(options, target);
            }
        }
    }
}
