package las.actuator;

import java.time.Instant;
import las.avro.SpeedCommand;

/** Live commands with steps of ten seconds, from the Unix epoch on. */
final class Commands {
    private Commands() {}

    static Instant start(int step) {
        return Instant.ofEpochSecond(10L * step);
    }

    static SpeedCommand of(String key, int step, double speed) {
        return new SpeedCommand(
                key,
                (long) step,
                start(step),
                start(step + 1),
                10 * speed,
                speed,
                0.0,
                "avr",
                false,
                0.0,
                0.0,
                0.0,
                null,
                null,
                null);
    }

    static Setting setting(double level) {
        return new Setting("a", level, level, level, Setting.Owed.NOTHING, of("a", 0, level), null);
    }
}
