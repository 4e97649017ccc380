package las.core.internal.hardware;

import java.util.Optional;
import las.core.Settings;

/** What serves one key: a number of equal machines or replicas. */
public sealed interface Hardware permits Fleet, Pool {
    /** The most machines or replicas that a key can have. */
    int MAX_COUNT = 1_000_000_000;

    /** The work per second of one machine at top speed. */
    double capacity();

    /** The power curve of one machine. */
    Optional<PowerCurve> curve();

    /** The settings for a scheduler of this hardware. */
    Settings applyTo(Settings model);

    /** The watts of keeping up {@code speed}, in work per second, in the cheapest way. It needs a curve. */
    double watts(double speed);
}
