package las.core.internal.hardware;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import las.core.BadInputException;

/**
 * What one machine draws at each speed, as measured.
 *
 * <p>A speed between two points is made by sharing time between them, so only the points on the lower convex <em>hull</em>
 * are ever worth using. The <em>efficient</em> point is the hull's first corner after idle: it does the most work for
 * each joule above idle. Speeds are given as a <em>load</em>, which is a share of the top speed.
 */
public final class PowerCurve {
    public static final double JOULES_PER_KWH = 3.6e6;

    /** A point this close to the line between its neighbours is no corner. */
    private static final double ROUNDING = 1e-12;

    /**
     * One measurement.
     *
     * @param level the setting that gives it, such as a frequency or a power limit, as the user spelled it
     * @param speed in any unit
     */
    public record Point(String level, double speed, double watts) {
        public Point {
            if (!(speed >= 0 && watts >= 0 && Double.isFinite(speed + watts))) {
                throw new BadInputException(
                        "the speed is " + speed + " and the watts " + watts + ". Give numbers of 0 or more.");
            }
        }
    }

    /** From idle to top speed. */
    private final List<Point> hull = new ArrayList<>();

    private final List<String> caveats;

    /**
     * {@code points} may come in any order, and one of them must have speed 0.
     *
     * @param caveats what a reader of its figures should know, in whole sentences
     */
    public PowerCurve(List<Point> points, List<String> caveats) {
        if (points.stream().noneMatch(point -> point.speed() == 0)) {
            throw new IllegalArgumentException("the curve has no idle point");
        }
        if (points.stream().noneMatch(point -> point.speed() > 0 && point.watts() > 0)) {
            throw new BadInputException("no row has a speed and watts above 0. Add the machine's top speed.");
        }
        this.caveats = List.copyOf(caveats);
        List<Point> sorted = new ArrayList<>(points);
        sorted.sort(Comparator.comparingDouble(Point::speed)
                .thenComparingDouble(Point::watts)
                .thenComparing(Point::level));
        sorted.forEach(this::extendHull);
        if (idleWatts() > top().watts()) {
            throw new BadInputException("idle draws " + idleWatts() + " W, which is more than the " + top().watts()
                    + " W of top speed. Check the row at speed 0, or --idle-watts.");
        }
    }

    private void extendHull(Point next) {
        if (!hull.isEmpty() && top().speed() == next.speed()) {
            return;
        }
        while (hull.size() > 1
                && top().watts() >= between(hull.get(hull.size() - 2), next, top().speed()) * (1 - ROUNDING)) {
            hull.remove(hull.size() - 1);
        }
        hull.add(next);
    }

    private static double between(Point slower, Point faster, double speed) {
        double share = (speed - slower.speed()) / (faster.speed() - slower.speed());
        return slower.watts() + share * (faster.watts() - slower.watts());
    }

    /** The least watts that keep up {@code load}, from 0 to 1. */
    public double watts(double load) {
        double speed = load * top().speed();
        int faster = 1;
        while (faster < hull.size() - 1 && hull.get(faster).speed() < speed) {
            faster++;
        }
        return between(hull.get(faster - 1), hull.get(faster), speed);
    }

    /** The watts of keeping up {@code load} at top speed, and idling for the rest of the time. */
    public double racingWatts(double load) {
        return between(hull.get(0), top(), load * top().speed());
    }

    public double idleWatts() {
        return hull.get(0).watts();
    }

    public List<String> caveats() {
        return caveats;
    }

    /** The points worth running at: the hull's corners from the efficient one to the top. */
    public List<Point> corners() {
        return List.copyOf(hull.subList(1, hull.size()));
    }

    public Point efficient() {
        return hull.get(1);
    }

    /** The speed of {@code point} as a share of the top speed. */
    public double load(Point point) {
        return point.speed() / top().speed();
    }

    /** Whether top speed is the efficient one, so that no schedule uses less energy than racing. */
    public boolean favoursRacing() {
        return hull.size() == 2;
    }

    private Point top() {
        return hull.get(hull.size() - 1);
    }
}
