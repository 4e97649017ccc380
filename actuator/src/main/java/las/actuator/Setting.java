package las.actuator;

import las.avro.SpeedCommand;
import org.jspecify.annotations.Nullable;

/**
 * What a target should do for one key.
 *
 * @param level in the target's own unit
 * @param speed the work per second at that level
 * @param neededSpeed the part of that speed which the command and the owed work call for
 * @param command the command behind it; null for the fallback
 * @param silentSource the source whose silence is the reason for the fallback, if that is the reason
 */
public record Setting(
        String key,
        double level,
        double speed,
        double neededSpeed,
        Owed owed,
        @Nullable SpeedCommand command,
        @Nullable String silentSource) {
    /**
     * Commanded work that the target could not take in its time.
     *
     * @param work what is still to be made up for when this setting has run its step
     * @param dropped all that has been given up so far, because the bound was reached
     */
    public record Owed(double work, double dropped) {
        static final Owed NOTHING = new Owed(0, 0);
    }

    boolean isFallback() {
        return command == null;
    }
}
