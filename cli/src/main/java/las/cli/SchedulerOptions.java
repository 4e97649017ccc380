package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import las.core.BadInputException;
import las.core.Durations;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.hardware.Hardware;
import las.schemas.Cluster;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import las.stream.state.KeyLimit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a scheduler, for every command that runs one. */
final class SchedulerOptions {
    @Option(
            names = "--policy",
            defaultValue = "adaptive",
            paramLabel = "NAME",
            description = "adaptive (the default), asap, avr, oa, qoa, bkp, las-trust, las or split.")
    private String policy;

    @Mixin
    private ForecastOption forecast;

    @Mixin
    private TimeOptions time;

    @Mixin
    private ModelOptions model;

    @Mixin
    private HardwareOptions hardware;

    @Option(
            names = "--grace",
            paramLabel = "DURATION",
            description = "How long a step stays open after its end (default: 5s, or half a step if less).")
    private @Nullable Duration grace;

    @Option(
            names = "--startup",
            defaultValue = "0s",
            paramLabel = "DURATION",
            description =
                    "How long new capacity takes to start working; planned for inside the deadline (default: ${DEFAULT-VALUE}).")
    private Duration startup;

    @Option(
            names = "--idle-timeout",
            paramLabel = "DURATION",
            description = "A key with no arrivals for this long is dropped (default: 8d).")
    private Duration idleTimeout = Timing.DEFAULT_IDLE_TIMEOUT;

    @Option(
            names = "--partitions",
            paramLabel = "COUNT",
            description = "For topics that do not exist yet (default: 4).")
    private @Nullable Integer partitions;

    @Option(
            names = "--state-dir",
            defaultValue = "${sys:user.home}/.las/state",
            paramLabel = "DIR",
            description = "This instance's copy of its state (default: ~/.las/state).")
    private Path stateDir;

    @Option(
            names = "--metric-keys",
            defaultValue = "100",
            paramLabel = "COUNT",
            description = "How many keys get metrics of their own (default: ${DEFAULT-VALUE}).")
    private int metricKeys;

    @Option(
            names = "--max-keys",
            defaultValue = "" + KeyLimit.DEFAULT,
            paramLabel = "COUNT",
            description = "New live keys past this many on one instance are refused (default: ${DEFAULT-VALUE}).")
    private int maxKeys;

    @Option(
            names = "--rolling-change",
            description = "Join instances whose settings differ, to change them one at a time. Not for --step.")
    private boolean rolling;

    /**
     * What the options come to.
     *
     * @param model the same as {@code settings}, before the hardware was applied
     */
    record Checked(Settings settings, Settings model, SchedulerService.Options options) {
        SchedulerService start(Cluster cluster) {
            return new SchedulerService(cluster, model, options);
        }
    }

    /**
     * What a command knows of its own actuator.
     *
     * @param byHardware whether the hardware options describe what serves a key
     * @param topSpeed a further speed limit
     */
    record Served(boolean byHardware, double topSpeed) {
        static final Served BY_ITS_HARDWARE = new Served(true, Double.POSITIVE_INFINITY);
    }

    TimeOptions time() {
        return time;
    }

    HardwareOptions hardware() {
        return hardware;
    }

    /** Refuses bad options, and touches no cluster. */
    Checked check() {
        return check(Served.BY_ITS_HARDWARE);
    }

    Checked check(Served served) {
        Settings given = model.settings(time)
                .policy(PolicyKind.fromId(policy))
                .seasonal(forecast.seasonal())
                .build();
        Settings chosen = given.toBuilder()
                .maxSpeed(Math.min(given.maxSpeed(), served.topSpeed()))
                .build();
        Optional<Hardware> machines =
                served.byHardware() ? hardware.hardware(chosen.step(), startup, null, null) : Optional.empty();
        Settings settings = machines.map(described -> described.applyTo(chosen)).orElse(chosen);
        Timing timing = new Timing(
                settings.step(),
                grace == null ? Timing.defaults(settings.step()).grace() : grace,
                idleTimeout,
                LoopTiming.checkStartup(startup, settings));
        if ((partitions != null && (partitions < 1 || partitions > 10_000)) || metricKeys < 0) {
            throw new BadInputException("--partitions must be 1 to 10000, and --metric-keys 0 or more. Check both.");
        }
        forecast.check();
        SchedulerService.Options options = new SchedulerService.Options(
                timing,
                stateDir,
                partitions == null ? OptionalInt.empty() : OptionalInt.of(partitions),
                metricKeys,
                machines,
                rolling,
                maxKeys);
        return new Checked(settings, chosen, options);
    }

    /** Says what a scheduler that has started promises. */
    void announce(Checked checked, PrintWriter err) {
        Settings settings = checked.settings();
        err.println("Scheduling with " + settings.policy().id() + ". A request waits at most "
                + Durations.format(settings.deadline()) + " (deadline) + " + Durations.format(settings.step())
                + " (step) + "
                + Durations.format(checked.options().timing().grace()) + " (grace), plus delivery.");
        checked.options()
                .hardware()
                .flatMap(Hardware::curve)
                .ifPresent(curve -> curve.caveats().forEach(err::println));
        if (forecast.isPublished()) {
            err.println("The forecast " + forecast.name()
                    + " must come as prediction updates, from `las replay` or `las predict`.");
        }
    }
}
