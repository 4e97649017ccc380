package las.stream.settings;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import las.core.BadInputException;
import las.core.Durations;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.hardware.Hardware;
import las.stream.clock.Timing;

/** All that decides a key's commands, apart from its input. The instances of a scheduler must agree on it. */
public final class SchedulerSettings {
    /** The flags that a key can have values of its own for. */
    public static final List<String> OF_A_KEY = List.of(
            "deadline", "policy", "max-regret", "max-speed", "startup", "capacity", "machines", "replicas", "power");

    private static final long DAY_SECONDS = Duration.ofDays(1).toSeconds();

    private final Settings model;
    private final Settings settings;
    private final Timing timing;
    private final Optional<Hardware> hardware;
    private final Flags own;

    /** {@code model} is the settings before {@code hardware} sets their speed limit. */
    public SchedulerSettings(Settings model, Timing timing, Optional<Hardware> hardware) {
        this(model, timing, hardware, Flags.NONE);
    }

    private SchedulerSettings(Settings model, Timing timing, Optional<Hardware> hardware, Flags own) {
        this.own = own;
        this.model = model;
        settings = hardware.map(machines -> machines.applyTo(model)).orElse(model);
        LoopTiming.checkStartup(timing.startup(), settings);
        this.timing = timing;
        this.hardware = hardware;
    }

    /** The inverse of {@link #flags}. A flag that is absent has its default. */
    public static SchedulerSettings of(Flags flags) {
        return read(new FlagValues(flags), Settings.builder(), Flags.NONE);
    }

    /** With the hardware applied. */
    public Settings settings() {
        return settings;
    }

    public Timing timing() {
        return timing;
    }

    public Optional<Hardware> hardware() {
        return hardware;
    }

    /** The flags that were laid over the scheduler's by {@link #with}. */
    public Flags own() {
        return own;
    }

    /** Equal settings give equal flags, however their options were spelled. */
    public Flags flags() {
        Map<String, String> flags = new HashMap<>();
        flags.put("step", Durations.format(model.step()));
        flags.put("deadline", Durations.format(model.deadline()));
        flags.put("policy", model.policy().id());
        flags.put("forecast", model.seasonal() ? "auto" : "none");
        ZoneId zone = model.zone().normalized();
        flags.put("zone", zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
        flags.put("alpha", Flags.number(model.alpha()));
        flags.put("epsilon", Flags.number(model.epsilon()));
        model.maxRegret().ifPresent(regret -> flags.put("max-regret", Flags.number(regret)));
        if (Double.isFinite(model.maxSpeed())) {
            flags.put("max-speed", Flags.number(model.maxSpeed()));
        }
        flags.put("split-k", String.valueOf(model.splitK()));
        model.splitOffset().ifPresent(offset -> flags.put("split-offset", String.valueOf(offset)));
        flags.put("shift-tolerance", Flags.number(model.shiftTolerance()));
        flags.put("shift-slack", Flags.number(model.shiftSlack()));
        flags.put("grace", Durations.format(timing.grace()));
        flags.put("idle-timeout", Durations.format(timing.idleTimeout()));
        flags.put("startup", Durations.format(timing.startup()));
        return new Flags(flags).with(hardware.map(HardwareFlags::of).orElse(Flags.NONE));
    }

    /** The settings of a key that has the flags {@code own}. Throws {@link BadInputException} if they do not fit. */
    public SchedulerSettings with(Flags own) {
        for (String name : own.values().keySet()) {
            if (!OF_A_KEY.contains(name)) {
                throw new BadInputException("\"" + Flags.shown(name) + "\" cannot be set for a key. Use "
                        + String.join(", ", OF_A_KEY) + ".");
            }
        }
        if (own.isEmpty()) {
            return this;
        }
        // The zone stays as it was spelled, since the learnt seasons are stored under its name.
        Flags inherited = flags().without(displacedBy(own)).without(List.of("zone"));
        return read(new FlagValues(inherited.with(own)), Settings.builder().zone(model.zone()), own);
    }

    /** Throws {@link BadInputException} for a key's flags that would fit the settings of no scheduler. */
    public static void checkAlone(Flags own) {
        FlagValues values = new FlagValues(own);
        Duration startup = values.duration("startup").orElse(Duration.ZERO);
        Duration deadline = values.duration("deadline").orElseGet(() -> Duration.ofDays(startup.toDays() + 2));
        // The shortest step that the deadline can have leaves the most room for a start-up.
        long seconds = deadline.toSeconds();
        long step = LongStream.rangeClosed(Math.max(1, seconds / Settings.MAX_DEADLINE_STEPS), DAY_SECONDS)
                .filter(length -> seconds % length == 0 && seconds / length <= Settings.MAX_DEADLINE_STEPS)
                .findFirst()
                .orElse(1);
        Map<String, String> lenient =
                Map.of("step", step + "s", "deadline", step + "s", "capacity", "1", "split-k", "1");
        var unused = of(new Flags(lenient)).with(own.with(new Flags(Map.of("deadline", Durations.format(deadline)))));
    }

    /** The flags that cannot stand beside {@code flags}, and so give way to them. */
    public static List<String> displacedBy(Flags flags) {
        List<String> names = new ArrayList<>();
        if (flags.has("replicas")) {
            names.addAll(List.of("machines", "max-speed"));
        }
        if (flags.has("machines")) {
            names.add("replicas");
        }
        return names;
    }

    private static SchedulerSettings read(FlagValues values, Settings.Builder builder, Flags own) {
        values.duration("step").ifPresent(builder::step);
        values.duration("deadline").ifPresent(builder::deadline);
        values.flags().get("policy").map(PolicyKind::fromId).ifPresent(builder::policy);
        values.flags().get("forecast").ifPresent(source -> builder.seasonal(!source.equals("none")));
        values.zone("zone").ifPresent(builder::zone);
        values.number("alpha").ifPresent(builder::alpha);
        values.number("epsilon").ifPresent(builder::epsilon);
        values.number("max-regret").ifPresent(builder::maxRegret);
        values.number("max-speed").ifPresent(builder::maxSpeed);
        values.count("split-k").ifPresent(builder::splitK);
        values.count("split-offset").ifPresent(builder::splitOffset);
        values.number("shift-tolerance").ifPresent(builder::shiftTolerance);
        values.number("shift-slack").ifPresent(builder::shiftSlack);
        Settings model = builder.build();
        Timing usual = Timing.defaults(model.step());
        Duration startup = values.duration("startup").orElse(usual.startup());
        Timing timing = new Timing(
                model.step(),
                values.duration("grace").orElse(usual.grace()),
                values.duration("idle-timeout").orElse(usual.idleTimeout()),
                startup);
        return new SchedulerSettings(model, timing, HardwareFlags.read(values, startup), own);
    }
}
