package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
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
import picocli.CommandLine;

/**
 * Opens each kind of target as the options describe it. It changes no level yet.
 *
 * @param keys the keys to follow; when empty, all of them, or the default key for a target that follows one
 */
record Targets(Set<String> keys, LevelOptions levels, MachineOptions hardware, CommandLine command) {
    static final String CPU_ROOT = "/sys/devices/system/cpu";
    static final String CGROUP_ROOT = "/sys/fs/cgroup";
    static final String HTTP_PORT = "9465";

    Actuation cpufreq(Path root, double capacity) {
        CpufreqTarget target = new CpufreqTarget(root, dryRun());
        Fleet fleet = fleet(capacity);
        return onFleet("cpufreq", fleet, target.levels(fleet.topSpeed()), target);
    }

    Actuation cgroup(Path root, String cgroup, double capacity) {
        CgroupTarget target = new CgroupTarget(root, cgroup, dryRun());
        Fleet fleet = fleet(capacity);
        double cpus = levels.max().orElse(Runtime.getRuntime().availableProcessors());
        return onFleet("cgroup", fleet, target.levels(fleet.topSpeed(), cpus), target);
    }

    Actuation exec(List<String> program, ExecOptions exec, @Nullable Double capacity) {
        if (hardware.replicas().isPresent()) {
            return new Actuation(
                    levels.options(keys, replicas(soleCapacity("--replicas", exec, capacity))),
                    new ExecTarget(program, exec.timeout, dryRun()));
        }
        if (hardware.curveFile().isPresent()) {
            CurveLevels curve =
                    new CurveLevels(fleet(soleCapacity("--power", exec, capacity)), levels.min(), levels.max());
            return new Actuation(options(keys, curve), new ExecTarget(program, exec.timeout, dryRun(), curve::levelAt));
        }
        double highest = exec.table.stream().max(Double::compare).orElseGet(levels::requiredMax);
        double perLevel = fleet(capacity == null ? 1 : capacity).topSpeed();
        Levels possible = new Levels(perLevel, 0, highest, exec.table, capacity != null && exec.table.isEmpty());
        return new Actuation(levels.options(keys, possible), new ExecTarget(program, exec.timeout, dryRun()));
    }

    Actuation http(String host, int port, double capacity) {
        if (hardware.machines().isPresent()) {
            throw new BadInputException(
                    "http serves a count of replicas, and --machines is a fixed fleet. Give --replicas or --max.");
        }
        Actuator.Options options = levels.options(keys, replicas(capacity));
        if (levels.isDryRun()) {
            return new Actuation(options, HttpTarget.dryRun(command.getOut()));
        }
        HttpTarget target = new HttpTarget(host, port, options);
        command.getErr().println("Serving " + target.url() + "/keys");
        return new Actuation(options, target);
    }

    /** The capacity for an {@code option} that gives the levels by itself. */
    private static double soleCapacity(String option, ExecOptions exec, @Nullable Double capacity) {
        if (capacity == null || !exec.table.isEmpty()) {
            throw new BadInputException(option + " gives the levels. Pass --capacity with it, and leave out --levels.");
        }
        return capacity;
    }

    /** The machines that follow one key, each at the same level. */
    private Fleet fleet(double capacity) {
        if (!(capacity > 0 && Double.isFinite(capacity))) {
            throw new BadInputException("--capacity must be a number above 0, in work per second.");
        }
        return new Fleet(
                capacity, hardware.curve(null, null), hardware.machines().orElse(1));
    }

    /** Follows one key with a target that can set {@code possible}, or with those of them that the curve makes worth it. */
    private Actuation onFleet(String name, Fleet fleet, Levels possible, Target target) {
        if (hardware.replicas().isPresent()) {
            throw new BadInputException(
                    name + " sets the level of a machine, not a count of --replicas. Use exec or http for a pool.");
        }
        if (fleet.curve().isEmpty()) {
            return new Actuation(levels.options(oneKey(), possible), target);
        }
        Levels allowed = possible.within(levels.min(), levels.max());
        CurveLevels curve = new CurveLevels(fleet, OptionalDouble.of(allowed.min()), OptionalDouble.of(allowed.max()));
        return new Actuation(options(oneKey(), curve), new CurveTarget(curve, target));
    }

    private Actuator.Options options(Set<String> followed, CurveLevels curve) {
        command.getErr().println(Printable.of("By the power curve, the levels to use are " + curve.names() + "."));
        return levels.options(followed, curve);
    }

    /** The whole replicas of {@code --replicas}, or else up to {@code --max}. */
    private Levels replicas(double capacity) {
        if (hardware.curve(null, null).isPresent()) {
            command.getErr().println("Replicas run at top speed, so --power does not change their count.");
        }
        Optional<ReplicaRange> range = hardware.replicas();
        return new Levels(
                capacity,
                range.map(ReplicaRange::min).orElse(0),
                range.isPresent() ? range.get().max() : levels.requiredMax(),
                List.of(),
                true);
    }

    private @Nullable PrintWriter dryRun() {
        return levels.isDryRun() ? command.getOut() : null;
    }

    private Set<String> oneKey() {
        if (keys.size() > 1) {
            throw new BadInputException("one machine follows one key. Give --key once.");
        }
        return keys.isEmpty() ? Set.of(ReadOptions.DEFAULT_KEY) : keys;
    }
}
