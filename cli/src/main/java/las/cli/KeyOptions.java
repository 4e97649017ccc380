package las.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.core.BadInputException;
import las.core.Durations;
import las.core.PolicyKind;
import las.core.internal.hardware.PowerCurve;
import las.schemas.Cluster;
import las.stream.settings.Flags;
import las.stream.settings.HardwareFlags;
import las.stream.settings.SchedulerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that change a key's own settings. They are read from the command line alone, since the environment and the
 * file hold the scheduler's values under the same names.
 */
final class KeyOptions {
    @Option(names = "--key", paramLabel = "KEY", description = "The key to show or change (default: show all).")
    private @Nullable String key;

    @Option(names = "--deadline", paramLabel = "DURATION", description = "A multiple of the scheduler's step.")
    private @Nullable Duration deadline;

    @Option(names = "--policy", paramLabel = "NAME", description = "Any policy that schedule takes.")
    private @Nullable String policy;

    @Option(names = "--max-regret", paramLabel = "NUMBER", description = "adaptive's most energy above oa, as a share.")
    private @Nullable String maxRegret;

    @Option(names = "--max-speed", paramLabel = "SPEED", description = "Work per second, or with a unit, as in 90/m.")
    private @Nullable String maxSpeed;

    @Option(names = "--startup", paramLabel = "DURATION", description = "How long new capacity takes to start working.")
    private @Nullable Duration startup;

    @Option(names = "--capacity", paramLabel = "SPEED", description = "The top speed of one machine or replica.")
    private @Nullable String capacity;

    @Option(names = "--machines", paramLabel = "COUNT", description = "A fixed fleet, in place of a pool.")
    private @Nullable Integer machines;

    @Option(
            names = "--replicas",
            paramLabel = "MIN..MAX",
            description = "A pool, in place of a fleet and a speed limit.")
    private @Nullable String replicas;

    @Option(names = "--power", paramLabel = "FILE", description = "One machine's measured curve, which is copied now.")
    private @Nullable String power;

    @Option(names = "--idle-watts", paramLabel = "WATTS", description = "With --power, for a curve with no idle row.")
    private @Nullable Double idleWatts;

    @Option(
            names = "--unset",
            split = ",",
            paramLabel = "NAME",
            description = "Go back to the scheduler's value of these, such as deadline,policy.")
    private List<String> unset = new ArrayList<>();

    @Option(names = "--clear", description = "Go back to the scheduler's values of all that is not given here.")
    private boolean clear;

    /** A change that has been checked as far as it can be without the cluster. */
    final class Change {
        private final Flags set;

        private Change(Flags set) {
            this.set = set;
        }

        /** The flags of a key that had {@code before}. Speeds per step need the scheduler's {@code step}. */
        Flags applyTo(Flags before, Optional<Duration> step) {
            Map<String, String> speeds = new HashMap<>();
            for (String name : List.of("max-speed", "capacity")) {
                set.get(name).ifPresent(text -> speeds.put(name, speed("--" + name, text, step)));
            }
            return (clear ? Flags.NONE : before)
                    .without(unset)
                    .without(SchedulerSettings.displacedBy(set))
                    .with(set)
                    .with(new Flags(speeds));
        }
    }

    Optional<String> key() {
        check(key);
        return Optional.ofNullable(key);
    }

    /** Refuses a value of {@code --key} that no record can have. */
    static void check(@Nullable String key) {
        if (key != null && (key.isEmpty() || key.getBytes(StandardCharsets.UTF_8).length > Cluster.MAX_KEY_BYTES)) {
            throw new BadInputException("--key is empty or too long. Give 1 to " + Cluster.MAX_KEY_BYTES + " bytes.");
        }
    }

    /** Empty if nothing is to change. What a reader of the power curve should know goes to {@code err}. */
    Optional<Change> change(PrintWriter err) {
        Map<String, String> set = new HashMap<>();
        Optional.ofNullable(deadline).ifPresent(value -> set.put("deadline", Durations.format(value)));
        Optional.ofNullable(policy)
                .ifPresent(id -> set.put("policy", PolicyKind.fromId(id).id()));
        Optional.ofNullable(maxRegret)
                .ifPresent(value -> set.put("max-regret", value.strip().replaceFirst("^\\.", "0.")));
        Optional.ofNullable(maxSpeed).ifPresent(value -> set.put("max-speed", value.strip()));
        Optional.ofNullable(startup).ifPresent(value -> set.put("startup", Durations.format(value)));
        Optional.ofNullable(capacity).ifPresent(value -> set.put("capacity", value.strip()));
        Optional.ofNullable(machines).ifPresent(value -> set.put("machines", value.toString()));
        Optional.ofNullable(replicas).ifPresent(value -> set.put("replicas", value.strip()));
        Optional<PowerCurve> curve = MachineOptions.curve(power, idleWatts, null, null);
        curve.ifPresent(read -> {
            read.caveats().forEach(err::println);
            set.put("power", HardwareFlags.spell(read));
        });
        for (String name : unset) {
            if (!SchedulerSettings.OF_A_KEY.contains(name) || set.containsKey(name)) {
                throw new BadInputException("--unset " + name + ": give one of "
                        + String.join(", ", SchedulerSettings.OF_A_KEY) + ", that this command does not also set.");
            }
        }
        if (set.isEmpty() && unset.isEmpty() && !clear) {
            return Optional.empty();
        }
        if (key().isEmpty()) {
            throw new BadInputException("--key is missing. Name the key to change, or restart `las schedule` with other"
                    + " options to change them for all keys.");
        }
        return Optional.of(new Change(new Flags(set)));
    }

    private static String speed(String option, String text, Optional<Duration> step) {
        if (step.isEmpty() && text.endsWith("/step")) {
            throw new BadInputException(
                    option + ": the scheduler's step is not known. Give a unit of time, as in 90/m.");
        }
        double speed = Speeds.workPerSecond(option, text, step.orElse(Duration.ZERO));
        if (!Double.isFinite(speed)) {
            throw new BadInputException(option + " is " + text + ", which is too large. Give at most 1e30.");
        }
        return Flags.number(speed);
    }
}
