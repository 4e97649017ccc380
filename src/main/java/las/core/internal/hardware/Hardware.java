package las.core.internal.hardware;

import java.util.Optional;
import las.core.BadInputException;
import las.core.Series;
import las.core.Settings;

/** What serves one key: a number of equal machines or replicas. */
public sealed interface Hardware permits Fleet, Pool {
    /** The most machines or replicas that a key can have. */
    int MAX_COUNT = 1_000_000_000;

    /** Returns {@code speed} if it can be a capacity. {@code spelled} is how the user gave it. */
    static double checkCapacity(double speed, String spelled) {
        if (!(speed >= 1 / Series.MAX_WORK && speed <= Series.MAX_WORK)) {
            throw new BadInputException("--capacity is " + spelled + ". Give a speed above 0, and at most 1e30.");
        }
        return speed;
    }

    /** For settings that describe hardware without its speed. */
    static BadInputException noCapacity() {
        return new BadInputException(
                "--capacity is missing. Give the work per second of one machine or replica at top speed.");
    }

    /** The work per second of one machine at top speed. */
    double capacity();

    /** The power curve of one machine. */
    Optional<PowerCurve> curve();

    /** The settings for a scheduler of this hardware. */
    Settings applyTo(Settings model);

    /** The watts of keeping up {@code speed}, in work per second, in the cheapest way. It needs a curve. */
    double watts(double speed);
}
