package las.cli.status;

import java.time.Instant;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import las.actuator.RecentCommands;
import las.avro.SpeedCommand;
import las.stream.settings.Flags;
import org.jspecify.annotations.Nullable;

/**
 * What a key's newest command says of the present. A figure that no longer holds, or that the command lacks, is empty.
 *
 * @param command null for a key that was asked for by name, and has none
 */
record KeyStatus(String key, State state, @Nullable SpeedCommand command) {
    /** Keys with work before idle ones. Within each, those with no command in force come first, and then the fastest. */
    static final Comparator<KeyStatus> BUSIEST_FIRST = Comparator.<KeyStatus, Boolean>comparing(key -> !key.isBusy())
            .thenComparing(key -> key.state == State.CURRENT)
            .thenComparingDouble(key -> key.command == null ? 0 : -key.command.getSpeed())
            .thenComparingDouble(key -> key.command == null ? 0 : -key.command.getBacklog())
            .thenComparing(KeyStatus::key);

    enum State {
        CURRENT,
        /** A source's heartbeats are overdue, so work may be arriving unseen. */
        SILENT,
        /** The next command should have come by now. */
        STALE,
        /** No command was found. */
        UNKNOWN;

        String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static KeyStatus of(SpeedCommand command, Instant now) {
        State state = RecentCommands.isPast(command, now)
                ? State.STALE
                : command.getSilentSource() == null ? State.CURRENT : State.SILENT;
        return new KeyStatus(command.getKey(), state, command);
    }

    static KeyStatus unknown(String key) {
        return new KeyStatus(key, State.UNKNOWN, null);
    }

    /** Whether work waited or came at its newest command. A pool's minimum is not work. */
    boolean isBusy() {
        return command != null
                && (command.getBacklog() > 0
                        || command.getArrivedWork() > 0
                        || (command.getOldestWaitMillis() == null
                                ? command.getSpeed() > 0
                                : command.getOldestWaitMillis() > 0));
    }

    /** A field of the command, if that is in force. */
    <T> Optional<T> current(Function<SpeedCommand, @Nullable T> field) {
        return state == State.CURRENT ? last(field) : Optional.empty();
    }

    /** A field that says how the sources are, which a silent one does not put in doubt. */
    <T> Optional<T> ofSources(Function<SpeedCommand, @Nullable T> field) {
        return state == State.STALE ? Optional.empty() : last(field);
    }

    /** A field of the command, however old that is. */
    <T> Optional<T> last(Function<SpeedCommand, @Nullable T> field) {
        return command == null ? Optional.empty() : Optional.ofNullable(field.apply(command));
    }

    /** Whether the backlog and the wait rest on a queue report. Otherwise commanded work is taken to be done. */
    boolean isReported() {
        return current(SpeedCommand::getQueueDepth).isPresent();
    }

    /** Those that its newest command was made under. They outlast it. */
    Optional<Flags> ownSettings() {
        return last(command -> new Flags(Objects.requireNonNullElse(command.getOwnSettings(), Map.of())));
    }

    Optional<Double> backlog() {
        return current(SpeedCommand::getQueueDepth).or(() -> current(SpeedCommand::getBacklog));
    }
}
