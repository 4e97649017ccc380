package las.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import las.actuator.Actuator;
import las.actuator.CgroupTarget;
import las.actuator.CpufreqTarget;
import las.actuator.CurveTarget;
import las.actuator.ExecTarget;
import las.actuator.HttpTarget;
import las.actuator.Target;
import las.core.BadInputException;
import las.core.internal.hardware.CurveLevels;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Levels;
import las.core.internal.hardware.ReplicaRange;
import las.core.internal.text.Printable;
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
    MachineOptions hardware;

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

    /** The machines that follow one key, each at the same level. */
    Fleet fleet(double capacity) {
        if (!(capacity > 0 && Double.isFinite(capacity))) {
            throw new BadInputException("--capacity must be a number above 0, in work per second.");
        }
        return new Fleet(
                capacity, hardware.curve(null, null), hardware.machines().orElse(1));
    }

    /** Follows one key with a target that can set {@code possible}, or with those of them that the curve makes worth it. */
    void followOnFleet(Fleet fleet, Levels possible, Target target) {
        if (hardware.replicas().isPresent()) {
            throw new BadInputException(spec.name()
                    + " sets the level of a machine, not a count of --replicas. Use exec or http for a pool.");
        }
        if (fleet.curve().isEmpty()) {
            follow(options(oneKey(), possible), target);
            return;
        }
        Levels allowed = possible.within(optional(min), optional(max));
        CurveLevels curve = new CurveLevels(fleet, OptionalDouble.of(allowed.min()), OptionalDouble.of(allowed.max()));
        follow(options(oneKey(), curve), new CurveTarget(curve, target));
    }

    Actuator.Options options(Set<String> followed, CurveLevels curve) {
        spec.commandLine()
                .getErr()
                .println(Printable.of("By the power curve, the levels to use are " + curve.names() + "."));
        Levels speeds = curve.speeds();
        return new Actuator.Options(
                followed, speeds, fallback == null ? speeds.max() : curve.speedAtLeast(fallback), patience, maxOwed);
    }

    /** The whole replicas of {@code --replicas}, or else up to {@code --max}. */
    Levels replicas(double capacity) {
        if (hardware.curve(null, null).isPresent()) {
            spec.commandLine().getErr().println("Replicas run at top speed, so --power does not change their count.");
        }
        Optional<ReplicaRange> range = hardware.replicas();
        return new Levels(
                capacity,
                range.map(ReplicaRange::min).orElse(0),
                range.isPresent() ? range.get().max() : requiredMax(),
                List.of(),
                true);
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

    static OptionalDouble optional(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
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
                defaultValue = "/sys/devices/system/cpu",
                paramLabel = "DIR",
                description = "The directory that holds cpufreq/ (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        public void run() {
            CpufreqTarget target = new CpufreqTarget(root, dryRun());
            Fleet fleet = fleet(capacity);
            followOnFleet(fleet, target.levels(fleet.topSpeed()), target);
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
                defaultValue = "/sys/fs/cgroup",
                paramLabel = "DIR",
                description = "Where cgroup v2 is mounted (default: ${DEFAULT-VALUE}).")
        private Path root;

        @Override
        public void run() {
            CgroupTarget target = new CgroupTarget(root, cgroup, dryRun());
            Fleet fleet = fleet(capacity);
            double cpus = max == null ? Runtime.getRuntime().availableProcessors() : max;
            followOnFleet(fleet, target.levels(fleet.topSpeed(), cpus), target);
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
            if (hardware.replicas().isPresent()) {
                follow(options(keys, replicas(soleCapacity("--replicas"))), new ExecTarget(program, timeout, dryRun()));
            } else if (hardware.curveFile().isPresent()) {
                CurveLevels curve = new CurveLevels(fleet(soleCapacity("--power")), optional(min), optional(max));
                follow(options(keys, curve), new ExecTarget(program, timeout, dryRun(), curve::levelAt));
            } else {
                double highest = table.stream().max(Double::compare).orElseGet(this::requiredMax);
                double perLevel = fleet(capacity == null ? 1 : capacity).topSpeed();
                Levels levels = new Levels(perLevel, 0, highest, table, capacity != null && table.isEmpty());
                follow(options(keys, levels), new ExecTarget(program, timeout, dryRun()));
            }
        }

        /** The capacity for an {@code option} that gives the levels by itself. */
        private double soleCapacity(String option) {
            if (capacity == null || !table.isEmpty()) {
                throw new BadInputException(
                        option + " gives the levels. Pass --capacity with it, and leave out --levels.");
            }
            return capacity;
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
                defaultValue = "9465",
                converter = Port.class,
                paramLabel = "PORT",
                description = "The port (default: ${DEFAULT-VALUE}).")
        private int port;

        @Override
        public void run() {
            if (hardware.machines().isPresent()) {
                throw new BadInputException(
                        "http serves a count of replicas, and --machines is a fixed fleet. Give --replicas or --max.");
            }
            Actuator.Options options = options(keys, replicas(capacity));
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
