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
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import las.avro.SpeedCommand;
import las.core.internal.text.Printable;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a {@link Target} follow the live commands, and fall back to a safe level when they stop. */
public final class Actuator {
    private static final Logger LOG = LoggerFactory.getLogger(Actuator.class);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration FORGET_AFTER = Duration.ofDays(8);
    private static final int QUEUED_POLLS = 16;

    /**
     * What to follow, and within which levels.
     *
     * @param keys the keys to follow; all, when empty
     * @param patience how long past a command's end its successor may take to arrive
     */
    public record Options(Set<String> keys, Levels levels, double fallbackLevel, Duration patience) {
        public Options {
            if (!(fallbackLevel > 0 && Double.isFinite(fallbackLevel))) {
                throw new SetupException("--fallback is " + fallbackLevel
                        + ". Give a level above 0: with no commands, work still comes.");
            }
        }

        /** What a key with no command gets. */
        public Setting fallback(String key) {
            return governor(key).setting();
        }

        Governor governor(String key) {
            return new Governor(key, levels, fallbackLevel, patience);
        }
    }

    private final Options options;
    private final Target target;
    private final Map<String, Governor> governors = new HashMap<>();

    /** The latest setting of each key that the target has not taken yet. */
    private final Map<String, Setting> pending = new LinkedHashMap<>();

    private final Map<String, Instant> retryAt = new HashMap<>();
    private Instant nextSweep = Instant.EPOCH;

    public Actuator(Options options, Target target) {
        this.options = options;
        this.target = target;
        options.keys().forEach(this::governor);
    }

    /** Runs until the thread is interrupted. */
    public void follow(Cluster cluster) {
        CommandReader reader = new CommandReader(cluster, options.keys());
        BlockingQueue<List<SpeedCommand>> polls = new ArrayBlockingQueue<>(QUEUED_POLLS);
        // Reading can block on the broker or the registry, and the fallback must come on time all the same.
        FutureTask<Void> reading = new FutureTask<>(() -> read(reader, polls));
        Thread thread = new Thread(reading, "las-commands");
        thread.setDaemon(true);
        thread.start();
        try {
            // Waiting for the current commands first avoids a needless jump to the fallback on a restart.
            Duration wait = options.patience().plus(RETRY);
            while (!reading.isDone()) {
                List<SpeedCommand> commands = polls.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
                step(commands == null ? List.of() : commands, Instant.now());
                wait = TICK;
            }
            reading.get();
        } catch (InterruptedException e) {
            LOG.info("Stopping.");
        } catch (ExecutionException e) {
            throw new ServiceException("cannot read the commands: " + cluster.explain(e) + ". Check the broker.", e);
        } finally {
            thread.interrupt();
            leaveSafe();
        }
    }

    private static Void read(CommandReader reader, BlockingQueue<List<SpeedCommand>> polls)
            throws InterruptedException {
        try (reader) {
            boolean started = false;
            while (true) {
                try {
                    List<SpeedCommand> commands =
                            started ? reader.poll() : List.copyOf(reader.startAtCurrent(Instant.now()));
                    if (!started || !commands.isEmpty()) {
                        polls.put(commands);
                    }
                    started = true;
                } catch (RetriableException e) {
                    LOG.warn("The broker does not answer; trying again.");
                }
            }
        }
    }

    /** Takes in {@code commands}, notices those that have run out, and brings the target up to date. */
    void step(List<SpeedCommand> commands, Instant now) throws InterruptedException {
        for (SpeedCommand command : commands) {
            if (command.getReplayId() == null) {
                governor(command.getKey()).accept(command, now).ifPresent(this::want);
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
            for (String key : governors.keySet()) {
                try {
                    target.apply(options.fallback(key));
                } catch (IOException | InterruptedException e) {
                    LOG.warn("Cannot leave \"{}\" at the fallback: {}.", Printable.of(key), e.getMessage());
                }
            }
        }
    }

    private void want(Setting setting) {
        pending.put(setting.key(), setting);
    }

    /** A key starts at the fallback, which a valid command replaces before the target sees it. */
    private Governor governor(String key) {
        return governors.computeIfAbsent(key, unused -> {
            want(options.fallback(key));
            return options.governor(key);
        });
    }
}
