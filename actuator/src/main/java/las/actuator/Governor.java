package las.actuator;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import las.avro.SpeedCommand;

/**
 * Turns one key's commands into levels. Time is passed in.
 *
 * <p>A level is rounded up and rises at once, so the target never falls behind the schedule. Work that the maximum cuts
 * off, or whose command came too late, is owed, and made up for as soon as there is room. A level drops only when the lower one is clearly enough, or has
 * been enough for several commands, so a speed that hovers at the edge of two levels does not flap.
 */
final class Governor {
    private static final double CLEAR_MARGIN = 0.1;
    private static final int COMMANDS_BEFORE_DROP = 3;

    /** A command may start this far ahead of our clock. One from further ahead would shut out all that follow. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    private final Levels levels;
    private final Setting fallback;
    private final Duration patience;
    private Setting setting;
    private Instant validUntil = Instant.EPOCH;
    private Instant latestFrom = Instant.MIN;
    private double lastSpeed;
    private double owedWork;
    private int commandsWithRoom;

    /** {@code patience} is how long past a command's end its successor may take to arrive. */
    Governor(String key, Levels levels, double fallbackLevel, Duration patience) {
        this.levels = levels;
        this.patience = patience;
        double level = levels.atLeast(fallbackLevel);
        fallback = new Setting(key, level, level * levels.speedPerLevel(), null);
        setting = fallback;
    }

    Setting setting() {
        return setting;
    }

    /** The new setting; empty for a command that is replayed, expired, malformed or already superseded. */
    Optional<Setting> accept(SpeedCommand command, Instant now) {
        double seconds = Duration.between(command.getValidFrom(), command.getValidUntil())
                .toSeconds();
        if (command.getReplayId() != null
                || command.getValidFrom().isAfter(now.plus(CLOCK_SKEW))
                || !command.getValidFrom().isAfter(latestFrom)
                || !(command.getSpeed() >= 0 && Double.isFinite(command.getSpeed()) && seconds > 0)) {
            return Optional.empty();
        }
        latestFrom = command.getValidFrom();
        if (!command.getValidUntil().isAfter(now)) {
            boolean fellBack = !command.getValidFrom().isBefore(validUntil.plus(patience));
            double ran = fellBack ? fallback.speed() : lastSpeed;
            owedWork = Math.max(0, owedWork + (command.getSpeed() - ran) * seconds);
            return Optional.empty();
        }
        double wanted = command.getSpeed() + owedWork / seconds;
        double level = steady(wanted / levels.speedPerLevel());
        double speed = level * levels.speedPerLevel();
        owedWork = level == levels.max() ? Math.max(0, wanted - speed) * seconds : 0;
        validUntil = command.getValidUntil();
        lastSpeed = speed;
        setting = new Setting(fallback.key(), level, speed, command);
        return Optional.of(setting);
    }

    /** The fallback, once, when the last command has run out and no other has come. */
    Optional<Setting> expire(Instant now) {
        if (setting.isFallback() || now.isBefore(validUntil.plus(patience))) {
            return Optional.empty();
        }
        setting = fallback;
        return Optional.of(setting);
    }

    /** When the last command ran out. */
    Instant validUntil() {
        return validUntil;
    }

    private double steady(double needed) {
        double enough = levels.atLeast(needed);
        if (enough >= setting.level()
                || setting.isFallback()
                || !levels.isDiscrete()
                || ++commandsWithRoom >= COMMANDS_BEFORE_DROP) {
            commandsWithRoom = 0;
            return enough;
        }
        double level = Math.min(setting.level(), levels.atLeast(needed * (1 + CLEAR_MARGIN)));
        commandsWithRoom = level == enough ? 0 : commandsWithRoom;
        return level;
    }
}
