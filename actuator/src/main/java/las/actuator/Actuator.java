package las.actuator;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.avro.SpeedCommand;
import las.core.internal.hardware.Levels;
import las.schemas.Cluster;
import las.schemas.SchemaAwaited;
import las.schemas.Warnings;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a {@link Target} follow the live commands, and fall back to a safe level when they stop. */
public final class Actuator {
    private static final Logger LOG = LoggerFactory.getLogger(Actuator.class);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration FORGET_AFTER = Duration.ofDays(8);

    /** Past this many keys, one is forgotten as soon as it has no command and its fallback has been tried. */
    static final int KEYS_REMEMBERED = 100_000;

    /** Three of the default deadlines. */
    private static final int USUAL_OWED_STEPS = 60;

    /**
     * What to follow, and within which levels.
     *
     * @param keys the keys to follow; all, when empty
     * @param patience how long past a command's end its successor may take to arrive
     * @param maxOwed no more is owed than the highest level does in this time; null for the usual number of steps
     */
    public record Options(
            Set<String> keys,
            Levels levels,
            double fallbackLevel,
            Duration patience,
            @Nullable Duration maxOwed) {
        public Options {
            if (!(fallbackLevel > 0 && Double.isFinite(fallbackLevel))) {
                throw new SetupException("--fallback is " + fallbackLevel
                        + ". Give a level above 0: with no commands, work still comes.");
            }
        }

        public Options(Set<String> keys, Levels levels, double fallbackLevel, Duration patience) {
            this(keys, levels, fallbackLevel, patience, null);
        }

        Duration maxOwed(Duration step) {
            return maxOwed == null ? step.multipliedBy(USUAL_OWED_STEPS) : maxOwed;
        }

        /** What a key with no command gets. */
        public Setting fallback(String key) {
            return governor(key).setting();
        }

        Governor governor(String key) {
            return new Governor(key, this);
        }
    }

    private final Options options;
    private final Target target;
    private final Warnings warnings;
    private final Map<String, Governor> governors = new HashMap<>();
    private final PendingSettings pending = new PendingSettings();
    private Instant nextSweep = Instant.EPOCH;

    public Actuator(Options options, Target target) {
        this(options, target, new Warnings(message -> LOG.warn("{}", message), System::nanoTime));
    }

    Actuator(Options options, Target target, Warnings warnings) {
        this.options = options;
        this.target = target;
        this.warnings = warnings;
        options.keys().forEach(key -> governor(key, 0));
    }

    /** Runs until the thread is interrupted. */
    public void follow(Cluster cluster) {
        try (CommandFeed feed = new CommandFeed(cluster, options)) {
            try {
                // Waiting for the current commands first avoids a needless jump to the fallback on a restart.
                for (CommandFeed.News news = feed.first(options.patience().plus(RETRY));
                        ;
                        news = feed.next(pending.hasReady() ? Duration.ZERO : TICK)) {
                    resume(news.recalled(), Instant.now());
                    step(news.commands(), Instant.now());
                }
            } catch (InterruptedException e) {
                // The interrupt is the request to stop.
            } finally {
                leaveSafe();
            }
        }
    }

    /** Goes on from where an earlier run would stand. It never takes up a command that has expired. */
    void resume(Map<String, Governor> recalled, Instant now) {
        recalled.forEach((key, governor) -> {
            governors.put(key, governor);
            pending.add(governor.resumed(now), governor.need());
        });
    }

    /** Takes in {@code commands}, notices those that have run out, and brings the target up to date. */
    void step(List<SpeedCommand> commands, Instant now) throws InterruptedException {
        for (SpeedCommand command : commands) {
            if (command.getReplayId() == null) {
                Governor governor = governor(command.getKey(), command.getSpeed() > 0 ? command.getSpeed() : 0);
                Setting before = governor.setting();
                governor.accept(command, now).ifPresent(setting -> {
                    explain(before, setting);
                    pending.add(setting, governor.need());
                });
            }
        }
        if (!now.isBefore(nextSweep)) {
            sweep(now);
        }
        // With a slow target, the rest waits until newer commands and expiries have been taken in.
        for (long started = System.nanoTime(); System.nanoTime() - started < TICK.toNanos(); ) {
            Optional<Setting> next = pending.take(now);
            if (next.isEmpty()) {
                break;
            }
            apply(next.get(), now);
        }
        if (pending.isEmpty()) {
            target.upToDate();
        }
    }

    private void sweep(Instant now) {
        nextSweep = now.plus(TICK);
        Instant longAgo = now.minus(FORGET_AFTER);
        for (Iterator<Map.Entry<String, Governor>> all = governors.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<String, Governor> entry = all.next();
            String key = entry.getKey();
            Governor governor = entry.getValue();
            governor.expire(now).ifPresent(fallback -> {
                warnings.warn(
                        "expired",
                        key,
                        () -> "No command for \"" + key + "\" since " + governor.validUntil() + "; falling back.");
                pending.add(fallback, governor.need());
            });
            if (options.keys().isEmpty() && governor.hasLapsed() && mayForget(key, governor, longAgo)) {
                all.remove();
                pending.forget(key);
                target.forget(key);
            }
        }
    }

    /** A key whose work waits may be held above the fallback, which a forgotten key would read as. */
    private boolean mayForget(String key, Governor governor, Instant longAgo) {
        if (governors.size() > KEYS_REMEMBERED && governor.need() == 0) {
            return !pending.isReady(key);
        }
        return governor.validUntil().isAfter(Instant.EPOCH)
                && governor.validUntil().isBefore(longAgo);
    }

    private void apply(Setting setting, Instant now) throws InterruptedException {
        long started = System.nanoTime();
        try {
            target.apply(setting);
            pending.applied(setting);
        } catch (IOException e) {
            warnings.warn(
                    "failed",
                    setting.key(),
                    () -> "Cannot set \"" + setting.key() + "\": " + e.getMessage() + ". Trying again each second.");
            pending.failed(setting, now.plus(RETRY).plusNanos(System.nanoTime() - started));
        }
    }

    /** The keys that have work come first, since a slow target may not get through all before the process must end. */
    private void leaveSafe() {
        if (!target.restores()) {
            List<Governor> all = new ArrayList<>(governors.values());
            all.sort(Comparator.comparingDouble(Governor::need).reversed());
            for (Governor governor : all) {
                String key = governor.setting().key();
                try {
                    target.apply(governor.fallback());
                } catch (IOException | InterruptedException e) {
                    warnings.warn(
                            "left", key, () -> "Cannot leave \"" + key + "\" at the fallback: " + e.getMessage() + ".");
                }
            }
        }
    }

    /** Says why a key does not simply follow its command. */
    private void explain(Setting before, Setting setting) {
        String key = setting.key();
        if (setting.silentSource() != null && SchemaAwaited.isSource(setting.silentSource())) {
            warnings.warn(
                    "unread",
                    key,
                    () -> "The scheduler cannot read the input of \"" + key + "\" (" + setting.silentSource()
                            + "); falling back. Its log says why.");
        } else if (setting.silentSource() != null) {
            warnings.warn(
                    "silent",
                    key,
                    () -> "The source \"" + setting.silentSource() + "\" of \"" + key
                            + "\" has stopped sending heartbeats; falling back. Start it again.");
        }
        SpeedCommand command = setting.command();
        if (command != null && options.keys().size() != 1 && OwnHardware.isIgnored(command, options.levels())) {
            warnings.warn(
                    "own hardware",
                    key,
                    () -> "\"" + key
                            + "\" has hardware of its own, and this actuator sets its level by the options that"
                            + " it has for all keys. Give the key an actuator of its own, with --key.");
        }
        if (setting.owed().work() > 0) {
            warnings.warn(
                    "owed",
                    key,
                    () -> "\"" + key + "\" needs more than --max gives. "
                            + Text.number(setting.owed().work())
                            + " work is owed, and may miss its deadline. Raise --max, or let the scheduler plan for the"
                            + " limit with --max-speed.");
        }
        if (setting.owed().dropped() > before.owed().dropped()) {
            warnings.warn(
                    "dropped",
                    key,
                    () -> "\"" + key + "\" owes more than --max-owed allows. "
                            + Text.number(setting.owed().dropped())
                            + " work has been given up, and may never be done. Raise --max, or report the real queue"
                            + " with `las watch`.");
        }
    }

    /** A key starts at the fallback, which a valid command replaces before the target sees it. */
    private Governor governor(String key, double need) {
        return governors.computeIfAbsent(key, unused -> {
            pending.add(options.fallback(key), need);
            return options.governor(key);
        });
    }
}
