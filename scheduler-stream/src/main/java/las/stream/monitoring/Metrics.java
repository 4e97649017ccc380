package las.stream.monitoring;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.PowerCurve;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler's Prometheus metrics. A bounded number of keys get series of their own, and the rest are added up under
 * an empty key. Counts are taken before the commit, so an aborted transaction's commands count twice.
 */
public final class Metrics {
    private static final String OTHER_KEYS = "";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final double alpha;

    /** The energy of drawing one watt for a step. */
    private final double kwhPerWatt;

    private final int maxKeys;
    private final InstantSource clock;
    private final Map<Tags, Group> groups = new HashMap<>();
    private final Map<String, Counter> deadLetters = new HashMap<>();
    private final Counter rerouted;
    private final Timer delay;
    private final SchemaWaits schemaWaits = new SchemaWaits();
    private int namedGroups;

    public Metrics(Settings settings, List<String> deadLetterReasons, int maxKeys, InstantSource clock) {
        alpha = settings.alpha();
        kwhPerWatt = settings.step().toSeconds() / PowerCurve.JOULES_PER_KWH;
        this.maxKeys = maxKeys;
        this.clock = clock;
        for (String reason : deadLetterReasons) {
            deadLetters.put(
                    reason, counter("las.dead.letters", "Input records that were rejected", Tags.of("reason", reason)));
        }
        rerouted = counter(
                "las.rerouted.records", "Input records that were not in the partition of their key", Tags.empty());
        Gauge.builder("las.waiting.records", schemaWaits::records)
                .description("Input records that wait for the registry to give a schema")
                .register(registry);
        delay = Timer.builder("las.command.delay")
                .description("From the close of a live step to the writing of its command")
                .serviceLevelObjectives(LongStream.of(10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 300_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
    }

    public String scrape() {
        return registry.scrape();
    }

    public SchemaWaits schemaWaits() {
        return schemaWaits;
    }

    public void showOpenTransaction(String topic, int partition, Supplier<Number> seconds) {
        Gauge.builder("las.open.transaction.seconds", seconds)
                .description("For how long a transaction has held an input partition up; 0 for the first 5 s")
                .tags("topic", topic, "partition", String.valueOf(partition))
                .register(registry);
    }

    public void deadLetter(String reason) {
        Objects.requireNonNull(deadLetters.get(reason)).increment();
    }

    public void rerouted() {
        rerouted.increment();
    }

    public synchronized Readings track(String key, boolean live) {
        Tags own = tags(key, live);
        Group group = groups.computeIfAbsent(
                groups.containsKey(own) || namedGroups < maxKeys ? own : tags(OTHER_KEYS, live), Group::new);
        if (group.tags.equals(own) && group.members.isEmpty()) {
            namedGroups++;
        }
        Readings readings = new Readings(group);
        group.members.add(readings);
        return readings;
    }

    /** A key's series go when it retires or moves to another instance, which frees its place. */
    public synchronized void release(Readings readings) {
        Group group = readings.group;
        group.members.remove(readings);
        if (group.members.isEmpty() && group.named) {
            group.meters.forEach(registry::remove);
            groups.remove(group.tags);
            namedGroups--;
        }
    }

    private static Tags tags(String key, boolean live) {
        return Tags.of("key", key, "clock", live ? "live" : "replay");
    }

    private Counter counter(String name, String description, Tags tags) {
        return Counter.builder(name).description(description).tags(tags).register(registry);
    }

    /** What one key, or one replay of it, adds to its group's series. */
    public final class Readings {
        private final Group group;
        private volatile double speed;
        private volatile double backlog;
        private volatile double silent;

        // NaN without a recent queue report.
        private volatile double depth = Double.NaN;
        private volatile double efficiency = Double.NaN;
        private volatile double marginSeconds = Double.NaN;

        private Readings(Group group) {
            this.group = group;
        }

        /** {@code hardware} is what serves this key. */
        public void add(SpeedCommand command, Optional<Hardware> hardware) {
            speed = command.getSpeed();
            backlog = command.getBacklog();
            silent = command.getSilentSource() == null ? 0 : 1;
            depth = Objects.requireNonNullElse(command.getQueueDepth(), Double.NaN);
            efficiency = Objects.requireNonNullElse(command.getEfficiency(), Double.NaN);
            marginSeconds = command.getMarginMillis() == null ? Double.NaN : command.getMarginMillis() / 1000.0;
            if (command.getQueueDepth() != null) {
                group.showQueue();
            }
            group.commands.increment();
            group.energy.increment(Math.pow(command.getWork(), alpha));
            group.asapEnergy.increment(Math.pow(command.getArrivedWork(), alpha));
            if (hardware.isPresent() && hardware.get().curve().isPresent()) {
                group.charge(hardware.get(), command.getSpeed());
            }
            group.arrived.increment(command.getArrivedWork());
            group.late.increment(command.getLateWork());
            group.missed.increment(command.getMissedWork());
            if (command.getLimited()) {
                group.limited.increment();
            }
            if (command.getPredictedWork() != null) {
                group.forecastError.increment(Math.abs(command.getPredictedWork() - command.getArrivedWork()));
            }
            if (command.getReplayId() == null) {
                delay.record(
                        Math.max(0, clock.millis() - command.getValidFrom().toEpochMilli()), TimeUnit.MILLISECONDS);
            }
        }
    }

    private final class Group {
        final Tags tags;
        final boolean named;
        final Set<Readings> members = ConcurrentHashMap.newKeySet();
        final List<Meter> meters = new ArrayList<>();
        final Counter commands;
        final Counter limited;
        final Counter energy;
        final Counter asapEnergy;
        final Counter arrived;
        final Counter late;
        final Counter missed;
        final Counter forecastError;

        private @Nullable Counter kwh;
        private @Nullable Counter raceKwh;
        private boolean showsQueue;

        Group(Tags tags) {
            this.tags = tags;
            named = tags.stream().noneMatch(tag -> tag.getValue().equals(OTHER_KEYS));
            gauge("las.keys", "Keys that get commands", readings -> 1);
            gauge("las.speed", "The latest commanded speed, in work per second", readings -> readings.speed);
            gauge("las.backlog", "The work left after the latest command", readings -> readings.backlog);
            gauge("las.source.silent", "Keys with a source whose heartbeats have stopped", readings -> readings.silent);
            commands = own("las.commands", "Commands written");
            limited = own("las.limited.commands", "Commands that the speed limit cut");
            energy = own("las.energy", "Modelled energy: the sum of (work per step)^alpha");
            asapEnergy = own("las.asap.energy", "The modelled energy of doing all work in the step that brings it");
            arrived = own("las.arrived.work", "Work that arrived");
            late = own("las.late.work", "Work that came after its step had closed");
            missed = own("las.missed.work", "Work that was not done by its deadline");
            forecastError = own("las.forecast.error", "The sum of |forecast - arrived| over steps that had a forecast");
        }

        /** Only a key with a power curve has these series. */
        synchronized void charge(Hardware hardware, double speed) {
            if (kwh == null) {
                kwh = own("las.kwh", "The energy of the commands, by the power curve");
            }
            kwh.increment(kwhPerWatt * hardware.watts(speed));
            if (hardware instanceof Fleet fleet) {
                if (raceKwh == null) {
                    raceKwh = own("las.race.kwh", "The energy of the same work at top speed, and then idle");
                }
                raceKwh.increment(kwhPerWatt * fleet.racingWatts(speed));
            }
        }

        /** A key that has had no report has no such series, since a depth of 0 would claim an empty queue. */
        synchronized void showQueue() {
            if (!showsQueue) {
                showsQueue = true;
                gauge("las.queue.depth", "The work waiting, by the latest report", readings -> readings.depth);
                gauge(
                        "las.efficiency",
                        "The share of a command that gets done",
                        readings -> readings.efficiency,
                        Math::min);
                gauge(
                        "las.margin.seconds",
                        "How long before its deadline work is planned to be done",
                        readings -> readings.marginSeconds,
                        Math::max);
            }
        }

        private void gauge(String name, String description, ToDoubleFunction<Readings> value) {
            gauge(name, description, value, Double::sum);
        }

        /** It joins the members' values that are known. With no members it is 0, and with none known NaN. */
        private void gauge(
                String name, String description, ToDoubleFunction<Readings> value, DoubleBinaryOperator join) {
            meters.add(Gauge.builder(
                            name,
                            () -> members.stream()
                                    .mapToDouble(value)
                                    .filter(known -> !Double.isNaN(known))
                                    .reduce(join)
                                    .orElse(members.isEmpty() ? 0 : Double.NaN))
                    .description(description)
                    .tags(tags)
                    .register(registry));
        }

        private Counter own(String name, String description) {
            Counter counter = counter(name, description, tags);
            meters.add(counter);
            return counter;
        }
    }
}
