package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.core.internal.hardware.LevelChooser;
import las.core.internal.hardware.Levels;
import org.jspecify.annotations.Nullable;

/**
 * Turns one key's commands into levels, through a {@link LevelChooser}. Time is passed in.
 *
 * <p>Work that the maximum cuts off, or whose command came too late, is <em>owed</em>, up to a bound, and made up for as
 * soon as there is room. A command that rests on a queue report already holds all such work, so it clears what is owed.
 *
 * <p>The fallback never lowers the level while the last word was that work waits.
 */
final class Governor {

    /** A command may start this far ahead of our clock. One from further ahead would shut out all that follow. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    private final String key;
    private final Actuator.Options options;
    private Levels levels;
    private LevelChooser chooser;
    private Setting setting;
    private Setting.Owed owed = Setting.Owed.NOTHING;
    private Instant validUntil = Instant.EPOCH;
    private Instant latestFrom = Instant.MIN;

    /** Whether the last command has run out with no other to follow it. */
    private boolean lapsed = true;

    private double lastSpeed;
    private double need;

    Governor(String key, Actuator.Options options) {
        this.key = key;
        this.options = options;
        levels = options.levels();
        chooser = new LevelChooser(levels);
        setting = fallbackAt(levels.atLeast(options.fallbackLevel()), null);
    }

    Setting setting() {
        return setting;
    }

    /** The new setting; empty for a command that is replayed, expired, malformed or already superseded. */
    Optional<Setting> accept(SpeedCommand command, Instant now) {
        Duration step = CommandReader.stepOf(command).orElse(Duration.ZERO);
        if (command.getReplayId() != null
                || command.getValidFrom().isAfter(now.plus(CLOCK_SKEW))
                || !command.getValidFrom().isAfter(latestFrom)
                || !(command.getSpeed() >= 0 && Double.isFinite(command.getSpeed()) && !step.isZero())) {
            return Optional.empty();
        }
        if (owed.work() > 0 && latestFrom.plus(step).isBefore(command.getValidFrom())) {
            // Nothing was commanded for the time between, so all that the fallback did then went to what was owed.
            long gap = Duration.between(latestFrom.plus(step), command.getValidFrom())
                    .toSeconds();
            owe(owed.work() - fallback().speed() * gap, step);
        }
        latestFrom = command.getValidFrom();
        Levels own = OwnHardware.levels(command, options.levels());
        if (!own.equals(levels)) {
            levels = own;
            chooser = new LevelChooser(own);
        }
        double seconds = (double) step.toSeconds();
        boolean reported = command.getQueueDepth() != null;
        if (!latestFrom.plus(step).isAfter(now)) {
            boolean fellBack = !latestFrom.isBefore(validUntil.plus(options.patience()));
            double ran = fellBack ? fallback().speed() : lastSpeed;
            owe(reported ? 0 : owed.work() + (command.getSpeed() - ran) * seconds, step);
            return Optional.empty();
        }
        double wanted = command.getSpeed() + (reported ? 0 : owed.work() / seconds);
        double level = chooser.next(wanted, setting.level(), setting.isFallback() || command.getReplicas() != null);
        double speed = level * levels.speedPerLevel();
        owe(reported || level < levels.max() ? 0 : (wanted - speed) * seconds, step);
        boolean workWaits = owed.work() > 0 || command.getBacklog() > 0 || command.getSpeed() > 0;
        need = workWaits ? Math.max(wanted, Double.MIN_NORMAL) : 0;
        validUntil = latestFrom.plus(step);
        lapsed = false;
        setting = command.getSilentSource() == null
                ? new Setting(key, level, speed, Math.min(wanted, speed), owed, command, null)
                : fallbackAt(Math.max(level, fallback().level()), command.getSilentSource());
        lastSpeed = setting.speed();
        return Optional.of(setting);
    }

    /** Takes in a command of the past as if it had been followed, to find what an earlier run would owe now. */
    void recall(SpeedCommand command, Instant now) {
        Instant then = command.getValidFrom().isBefore(now) ? command.getValidFrom() : now;
        // What was given up then is not news now.
        owed = new Setting.Owed(owed.work(), 0);
        accept(command, then);
    }

    /** Starts out owing as much as it may, for a recall that cannot see what came before {@code first}. */
    void oweAll(SpeedCommand first) {
        CommandReader.stepOf(first).ifPresent(step -> owe(Double.MAX_VALUE, step));
        latestFrom = first.getValidFrom().minusMillis(1);
    }

    /** The setting to start with after {@link #recall}. */
    Setting resumed(Instant now) {
        if (!validUntil.isAfter(now)) {
            lapsed = true;
            setting = fallback();
        }
        return setting;
    }

    /** The fallback, once, when the last command has run out and no other has come. */
    Optional<Setting> expire(Instant now) {
        if (lapsed || now.isBefore(validUntil.plus(options.patience()))) {
            return Optional.empty();
        }
        lapsed = true;
        setting = fallback();
        return Optional.of(setting);
    }

    /** What to run at if no further command comes. */
    Setting fallback() {
        double level = levels.atLeast(options.fallbackLevel());
        return fallbackAt(need > 0 ? Math.max(level, setting.level()) : level, null);
    }

    /** The speed that the last command called for. It is above 0 just when that command said that work waits. */
    double need() {
        return need;
    }

    boolean hasLapsed() {
        return lapsed;
    }

    /** When the last command ran out. */
    Instant validUntil() {
        return validUntil;
    }

    private Setting fallbackAt(double level, @Nullable String silentSource) {
        double speed = level * levels.speedPerLevel();
        return new Setting(key, level, speed, speed, owed, null, silentSource);
    }

    private void owe(double work, Duration step) {
        double most =
                levels.max() * levels.speedPerLevel() * options.maxOwed(step).toMillis() / 1000;
        owed = new Setting.Owed(Math.max(0, Math.min(work, most)), owed.dropped() + Math.max(0, work - most));
    }
}
