package las.actuator;

import las.avro.SpeedCommand;
import org.jspecify.annotations.Nullable;

/**
 * What a target should do for one key.
 *
 * @param level in the target's own unit
 * @param speed the work per second at that level
 * @param command the command behind it; null for the fallback
 */
public record Setting(
        String key, double level, double speed, @Nullable SpeedCommand command) {
    boolean isFallback() {
        return command == null;
    }
}
