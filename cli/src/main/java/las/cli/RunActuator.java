package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import las.actuator.CommandPrinter;
import las.actuator.CommandReader;
import las.actuator.RecentCommands;
import las.avro.SpeedCommand;
import las.cli.run.Parts;
import las.core.BadInputException;
import las.core.internal.hardware.Hardware;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The actuator of {@code run}. */
final class RunActuator {
    enum Kind {
        PRINT,
        HTTP,
        EXEC,
        CPUFREQ,
        CGROUP,
        NONE;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--actuate",
            defaultValue = "print",
            paramLabel = "TARGET",
            description = "print (the default), http, exec, cpufreq or cgroup, as `las actuate` does; or none.")
    private Kind kind;

    @Mixin
    private LevelOptions levels;

    @Option(
            names = "--actuator-port",
            defaultValue = Targets.HTTP_PORT,
            converter = Port.class,
            paramLabel = "PORT",
            description = "The port of http, on --http-host (default: ${DEFAULT-VALUE}).")
    private int port;

    @Option(
            names = "--program",
            paramLabel = "WORDS",
            description = "The program of exec and its arguments, split at spaces. Words after -- take their place.")
    private @Nullable String program;

    @Mixin
    private ExecOptions exec;

    @Option(names = "--cgroup", paramLabel = "PATH", description = "The cgroup, such as system.slice/app.service.")
    private @Nullable String cgroup;

    @Option(
            names = "--root",
            paramLabel = "DIR",
            description = "Where cpufreq/ is, or where cgroup v2 is mounted (default: the kernel's place).")
    private @Nullable Path root;

    private @Nullable Actuation actuation;
    private Set<String> keys = Set.of();

    /** Refuses bad options, and opens the target. It changes no level yet. {@code words} are those after {@code --}. */
    void open(List<String> words, RunSources sources, HardwareOptions hardware, Duration step, String host) {
        refuseUnused(words);
        keys = switch (kind) {
            case CPUFREQ, CGROUP -> Set.of(sources.soleKey());
            // A program may not look at its key, so one that an earlier run left on the broker must not reach it.
            case EXEC -> sources.knownKeys();
            case PRINT, HTTP, NONE -> sources.key().map(Set::of).orElse(Set.of());
        };
        Targets targets = new Targets(keys, levels, hardware.machine(), spec.commandLine());
        Double capacity = hardware.capacityIfGiven(step);
        actuation = switch (kind) {
            case PRINT, NONE -> null;
            case HTTP -> serve(targets, host, required(capacity));
            case EXEC -> targets.exec(program(words), exec, capacity);
            case CPUFREQ -> targets.cpufreq(root(Targets.CPU_ROOT), required(capacity));
            case CGROUP -> targets.cgroup(root(Targets.CGROUP_ROOT), cgroup(), required(capacity));
        };
    }

    /**
     * What the scheduler is to know of the actuator. To one with no pool and no curve, {@code --capacity} is that of one
     * level, not of a machine, so only its top speed counts.
     */
    SchedulerOptions.Served served(HardwareOptions hardware) {
        if (actuation == null) {
            return SchedulerOptions.Served.BY_ITS_HARDWARE;
        }
        if (hardware.machine().replicas().isPresent()) {
            if (levels.min().isPresent() || levels.max().isPresent()) {
                throw new BadInputException("--replicas gives the bounds of the pool. Leave out --min and --max.");
            }
            return SchedulerOptions.Served.BY_ITS_HARDWARE;
        }
        return new SchedulerOptions.Served(hardware.curveFile().isPresent() && kind != Kind.HTTP, actuation.topSpeed());
    }

    void start(Parts parts, Cluster cluster) {
        Actuation open = actuation;
        if (open != null) {
            parts.start("the actuator", Duration.ZERO, stop -> {
                if (!stop.getAsBoolean()) {
                    open.follow(cluster);
                }
            });
        } else if (kind == Kind.PRINT) {
            parts.start("the actuator", Duration.ZERO, stop -> print(cluster, stop));
        }
    }

    /** Puts back what the target was set to before. */
    void close() {
        if (actuation != null) {
            actuation.close();
        }
    }

    /** It leaves out replays, and the commands with which a restarted scheduler fills the time that it was away. */
    private void print(Cluster cluster, BooleanSupplier stop) {
        PrintWriter out = spec.commandLine().getOut();
        CommandPrinter printer = new CommandPrinter(out, false);
        try (CommandReader reader = new CommandReader(cluster, keys)) {
            reader.startAtEnd();
            // An error here means that the reader of a pipe has gone.
            while (!stop.getAsBoolean() && !out.checkError()) {
                for (SpeedCommand command : reader.poll()) {
                    if (command.getReplayId() == null && !RecentCommands.isPast(command, Instant.now())) {
                        printer.print(command);
                    }
                }
            }
        }
    }

    private Actuation serve(Targets targets, String host, double capacity) {
        try {
            return targets.http(host, port, capacity);
        } catch (ServiceException e) {
            throw new ServiceException(String.valueOf(e.getMessage()).replace("--http-port", "--actuator-port"), e);
        }
    }

    private void refuseUnused(List<String> words) {
        Given given = new Given(spec);
        if (kind == Kind.PRINT || kind == Kind.NONE) {
            given.refuse(Given.namesOf(LevelOptions.class), "--actuate http, exec, cpufreq or cgroup");
        }
        if (kind != Kind.EXEC) {
            List<String> names = new ArrayList<>(Given.namesOf(ExecOptions.class));
            names.add("--program");
            given.refuse(names, "--actuate exec");
            if (!words.isEmpty()) {
                throw new BadInputException("the words after -- are a program to run. Add --actuate exec.");
            }
        }
        given.refuse(kind == Kind.HTTP ? List.of() : List.of("--actuator-port"), "--actuate http");
        given.refuse(kind == Kind.CGROUP ? List.of() : List.of("--cgroup"), "--actuate cgroup");
        given.refuse(
                kind == Kind.CGROUP || kind == Kind.CPUFREQ ? List.of() : List.of("--root"),
                "--actuate cpufreq or cgroup");
    }

    private List<String> program(List<String> words) {
        if (!words.isEmpty()) {
            return words;
        }
        if (program == null || program.isBlank()) {
            throw new BadInputException("--actuate exec has no program. Put it after --, or give --program.");
        }
        return List.of(program.strip().split("\\s+", -1));
    }

    private String cgroup() {
        if (cgroup == null) {
            throw new BadInputException("--cgroup is missing. Give its path, such as system.slice/app.service.");
        }
        return cgroup;
    }

    private Path root(String usual) {
        return Objects.requireNonNullElse(root, Path.of(usual));
    }

    private static double required(@Nullable Double capacity) {
        if (capacity == null) {
            throw Hardware.noCapacity();
        }
        return capacity;
    }
}
