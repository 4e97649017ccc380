package las.core.internal.hardware;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import las.core.BadInputException;
import las.core.Settings;

/**
 * An elastic pool of whole replicas. Each runs at top speed while it has work, and is paid for from the moment it is asked
 * for.
 *
 * @param startup how long a new replica takes to start working. One that is removed stops at once.
 */
public record Pool(double capacity, Optional<PowerCurve> curve, int min, int max, Duration startup)
        implements Hardware {

    public Pool {
        if (min < 0 || max < Math.max(1, min) || max > MAX_COUNT) {
            throw new IllegalArgumentException("a pool cannot have " + min + " to " + max + " replicas");
        }
    }

    /** The fewest whole replicas that make up {@code replicas}, within the pool's bounds. */
    public int atLeast(double replicas) {
        return (int) Math.max(min, Math.min(max, Math.ceil(replicas * (1 - Levels.ROUNDING))));
    }

    @Override
    public Settings applyTo(Settings model) {
        if (Double.isFinite(model.maxSpeed())) {
            throw new BadInputException(
                    "--max-speed and --replicas both set a limit. Lower MAX in --replicas instead.");
        }
        return model.toBuilder().maxSpeed(max * capacity).build();
    }

    /** The counts that an actuator of this pool can set. */
    public Levels levels() {
        return new Levels(capacity, min, max, List.of(), true);
    }

    @Override
    public double watts(double speed) {
        return watts(atLeast(speed / capacity), speed);
    }

    /** The watts of {@code replicas} that together keep up {@code speed}, in work per second. It needs a curve. */
    public double watts(double replicas, double speed) {
        return replicas == 0
                ? 0
                : replicas * curve.orElseThrow().racingWatts(Math.min(1, speed / (replicas * capacity)));
    }
}
