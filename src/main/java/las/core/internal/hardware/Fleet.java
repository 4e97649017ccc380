package las.core.internal.hardware;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import las.core.BadInputException;
import las.core.Settings;

/** A fixed number of machines that are always on, and share the work evenly. */
public record Fleet(double capacity, Optional<PowerCurve> curve, int machines) implements Hardware {
    /** Keeps a speed that exactly fills two machines from needing three through rounding error. */
    private static final double ROUNDING = 1e-12;

    public Fleet {
        if (machines < 1 || machines > MAX_COUNT) {
            throw new BadInputException("--machines is " + machines + ". Give 1 to " + MAX_COUNT + ".");
        }
    }

    public Fleet withMachines(int count) {
        return new Fleet(capacity, curve, count);
    }

    /** The work per second of all machines at top speed. */
    public double topSpeed() {
        return machines * capacity;
    }

    /** The fewest machines that reach {@code speed}, in work per second; at least one. */
    public long machinesFor(double speed) {
        return Math.max(1, (long) Math.ceil(speed / capacity * (1 - ROUNDING)));
    }

    /** A lower speed limit in {@code model} stays. */
    @Override
    public Settings applyTo(Settings model) {
        return model.toBuilder()
                .maxSpeed(Math.min(model.maxSpeed(), topSpeed()))
                .efficientSpeed(curve.map(power -> topSpeed() * power.load(power.efficient()))
                        .orElse(0.0))
                .build();
    }

    @Override
    public double watts(double speed) {
        return watts(speed, curve.orElseThrow()::watts);
    }

    /** The watts of keeping up {@code speed} at top speed, and idling for the rest of the time. */
    public double racingWatts(double speed) {
        return watts(speed, curve.orElseThrow()::racingWatts);
    }

    private double watts(double speed, DoubleUnaryOperator ofOne) {
        return machines * ofOne.applyAsDouble(Math.min(1, speed / topSpeed()));
    }
}
