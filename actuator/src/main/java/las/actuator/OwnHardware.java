package las.actuator;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.BadInputException;
import las.core.internal.hardware.Levels;
import las.core.internal.hardware.ReplicaRange;

/** What an actuator makes of hardware that was set for one key, which that key's commands name. */
final class OwnHardware {
    private OwnHardware() {}

    /**
     * The levels for this command. An actuator that counts replicas takes the capacity and the range of the key's own pool,
     * within the range of its {@code usual} levels.
     */
    static Levels levels(SpeedCommand command, Levels usual) {
        Map<String, String> own = command.getOwnSettings();
        if (own == null || !isPool(command, usual)) {
            return usual;
        }
        try {
            double capacity =
                    own.containsKey("capacity") ? Double.parseDouble(own.get("capacity")) : usual.speedPerLevel();
            double min = usual.min();
            double max = usual.max();
            if (own.containsKey("replicas")) {
                ReplicaRange range = ReplicaRange.parse(own.get("replicas"));
                min = usual.atLeast(range.min());
                max = usual.atLeast(range.max());
            }
            return new Levels(capacity, min, max, List.of(), true);
        } catch (BadInputException | NumberFormatException e) {
            // No scheduler writes such a command.
            return usual;
        }
    }

    /** Whether the key has hardware of its own that {@link #levels} cannot follow. */
    static boolean isIgnored(SpeedCommand command, Levels usual) {
        Map<String, String> own = command.getOwnSettings();
        return own != null
                && !isPool(command, usual)
                && Stream.of("capacity", "machines", "replicas", "power").anyMatch(own::containsKey);
    }

    private static boolean isPool(SpeedCommand command, Levels usual) {
        return command.getReplicas() != null && usual.whole() && usual.table().isEmpty();
    }
}
