package las.actuator;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import las.avro.SpeedCommand;
import las.core.internal.hardware.Levels;
import las.core.internal.text.Printable;
import las.schemas.Cluster;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a {@link Target} follow the live commands, and fall back to a safe level when they stop. */
public final class Actuator {
    private static final Logger LOG = LoggerFactory.getLogger(Actuator.class);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration FORGET_AFTER = Duration.ofDays(8);
    private static final Duration WARNING_PAUSE = Duration.ofMinutes(1);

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
    private final Map<String, Governor> governors = new HashMap<>();

    /** The latest setting of each key that the target has not taken yet. */
    private final Map<String, Setting> pending = new LinkedHashMap<>();

    private final Map<String, Instant> retryAt = new HashMap<>();
    private final Map<String, Instant> warnedAt = new HashMap<>();
    private Instant nextSweep = Instant.EPOCH;

    public Actuator(Options options, Target target) {
        this.options = options;
        this.target = target;
        options.keys().forEach(this::governor);
    }

    /** Runs until the thread is interrupted. */
    public void follow(Cluster cluster) {
        try (CommandFeed feed = new CommandFeed(cluster, options)) {
            try {
                // Waiting for the current commands first avoids a needless jump to the fallback on a restart.
                for (CommandFeed.News news = feed.first(options.patience().plus(RETRY)); ; news = feed.next(TICK)) {
                    resume(news.recalled(), Instant.now());
                    step(news.commands(), Instant.now());
                }
            } catch (InterruptedException e) {
                LOG.info("Stopping.");
            } finally {
                leaveSafe();
            }
        }
    }

    /** Goes on from where an earlier run would stand. It never takes up a command that has expired. */
    void resume(Map<String, Governor> recalled, Instant now) {
        recalled.forEach((key, governor) -> {
            governors.put(key, governor);
            want(governor.resumed(now));
        });
    }

    /** Takes in {@code commands}, notices those that have run out, and brings the target up to date. */
    void step(List<SpeedCommand> commands, Instant now) throws InterruptedException {
        for (SpeedCommand command : commands) {
            if (command.getReplayId() == null) {
                Governor governor = governor(command.getKey());
                Setting before = governor.setting();
                governor.accept(command, now).ifPresent(setting -> {
                    explain(before, setting, now);
                    want(setting);
                });
            }
        }
        if (!now.isBefore(nextSweep)) {
            sweep(now);
        }
        long started = System.nanoTime();
        for (String key : new ArrayList<>(pending.keySet())) {
            // With a slow target, the rest waits until newer commands and expiries have been taken in.
            if (System.nanoTime() - started < TICK.toNanos() && !now.isBefore(retryAt.getOrDefault(key, now))) {
                apply(key, now);
            }
        }
        if (pending.isEmpty()) {
            target.upToDate();
        }
    }

    private void sweep(Instant now) {
        nextSweep = now.plus(TICK);
        governors.entrySet().removeIf(entry -> {
            Governor governor = entry.getValue();
            governor.expire(now).ifPresent(fallback -> {
                LOG.warn(
                        "No command for \"{}\" since {}; falling back.",
                        Printable.of(entry.getKey()),
                        governor.validUntil());
                want(fallback);
            });
            boolean gone = options.keys().isEmpty()
                    && governor.validUntil().isAfter(Instant.EPOCH)
                    && now.isAfter(governor.validUntil().plus(FORGET_AFTER));
            if (gone) {
                target.forget(entry.getKey());
            }
            return gone;
        });
    }

    private void apply(String key, Instant now) throws InterruptedException {
        Setting setting = Objects.requireNonNull(pending.remove(key));
        try {
            target.apply(setting);
            retryAt.remove(key);
        } catch (IOException e) {
            LOG.warn("Cannot set \"{}\": {}. Trying again.", Printable.of(key), e.getMessage());
            pending.put(key, setting);
            retryAt.put(key, now.plus(RETRY));
        }
    }

    private void leaveSafe() {
        if (!target.restores()) {
            for (Governor governor : governors.values()) {
                String key = governor.setting().key();
                try {
                    target.apply(governor.fallback());
                } catch (IOException | InterruptedException e) {
                    LOG.warn("Cannot leave \"{}\" at the fallback: {}.", Printable.of(key), e.getMessage());
                }
            }
        }
    }

    private void want(Setting setting) {
        pending.put(setting.key(), setting);
    }

    /** Says why a key does not simply follow its command. Each cause is logged at most once a minute. */
    private void explain(Setting before, Setting setting, Instant now) {
        if (setting.silentSource() != null && mayWarn("silent", now)) {
            LOG.warn(
                    "The source \"{}\" of \"{}\" has stopped sending heartbeats; falling back. Start it again.",
                    Printable.of(setting.silentSource()),
                    Printable.of(setting.key()));
        }
        if (setting.owed().work() > 0 && mayWarn("owed", now)) {
            LOG.warn(
                    "\"{}\" needs more than --max gives. {} work is owed, and may miss its deadline. Raise --max, or let the scheduler"
                            + " plan for the limit with --max-speed.",
                    Printable.of(setting.key()),
                    Text.number(setting.owed().work()));
        }
        if (setting.owed().dropped() > before.owed().dropped() && mayWarn("dropped", now)) {
            LOG.warn(
                    "\"{}\" owes more than --max-owed allows. {} work has been given up, and may never be done. Raise --max, or report"
                            + " the real queue with `las watch`.",
                    Printable.of(setting.key()),
                    Text.number(setting.owed().dropped()));
        }
    }

    private boolean mayWarn(String cause, Instant now) {
        boolean due = !now.isBefore(warnedAt.getOrDefault(cause, Instant.MIN).plus(WARNING_PAUSE));
        if (due) {
            warnedAt.put(cause, now);
        }
        return due;
    }

    /** A key starts at the fallback, which a valid command replaces before the target sees it. */
    private Governor governor(String key) {
        return governors.computeIfAbsent(key, unused -> {
            want(options.fallback(key));
            return options.governor(key);
        });
    }
}
