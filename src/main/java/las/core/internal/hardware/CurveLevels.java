package las.core.internal.hardware;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.core.internal.hardware.PowerCurve.Point;

/**
 * The rows of a power curve that an actuator may set: the corners of its hull, from the efficient one up.
 *
 * <p>A row's own level may be any text, and need not rise with its speed. So the choice is made among speeds, and each is
 * turned back into its row's level when it is set.
 */
public final class CurveLevels {
    private final Fleet fleet;
    private final PowerCurve curve;
    private final List<Point> rows;

    /** Keeps the rows whose level lies within the bounds that are given. {@code fleet} must have a curve. */
    public CurveLevels(Fleet fleet, OptionalDouble min, OptionalDouble max) {
        this.fleet = fleet;
        curve = fleet.curve().orElseThrow();
        rows = curve.corners().stream()
                .filter(row -> (min.isEmpty() || number(row) >= min.getAsDouble())
                        && (max.isEmpty() || number(row) <= max.getAsDouble()))
                .toList();
        if (rows.isEmpty()) {
            throw new BadInputException("the levels of --power that are worth using are " + names(curve.corners())
                    + ", and none lies within the target's range. Check their unit, --min and --max.");
        }
    }

    /** The speeds to choose among, in work per second. */
    public Levels speeds() {
        List<Double> speeds = rows.stream().map(this::speed).toList();
        return new Levels(1, 0, fleet.topSpeed(), speeds, false);
    }

    /** The level of the row that gives one of the {@link #speeds}. */
    public String levelAt(double speed) {
        return rowAt(speed).level();
    }

    /** The same for a target whose levels are numbers. */
    public double numberAt(double speed) {
        return number(rowAt(speed));
    }

    /** The speed of the slowest row whose level is at least {@code level}, or else of the fastest. */
    public double speedAtLeast(double level) {
        return speed(
                rows.stream().filter(row -> number(row) >= level).findFirst().orElse(rows.get(rows.size() - 1)));
    }

    /** The levels, for a reader. */
    public String names() {
        return names(rows);
    }

    private static String names(List<Point> points) {
        return points.stream().map(Point::level).collect(Collectors.joining(", "));
    }

    private Point rowAt(double speed) {
        return rows.stream().filter(row -> speed(row) == speed).findFirst().orElseThrow();
    }

    private double speed(Point row) {
        return fleet.topSpeed() * curve.load(row);
    }

    private static double number(Point row) {
        try {
            return Double.parseDouble(row.level());
        } catch (NumberFormatException e) {
            throw new BadInputException(
                    "the level \"" + row.level()
                            + "\" of --power is not a number. Only exec takes such levels, and only"
                            + " without --min, --max and --fallback.",
                    e);
        }
    }
}
