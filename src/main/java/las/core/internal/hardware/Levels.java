package las.core.internal.hardware;

import java.util.List;
import java.util.OptionalDouble;
import las.core.BadInputException;

/**
 * The levels that a target can run at, in its own unit: replicas, CPUs or MHz.
 *
 * @param speedPerLevel the work per second that one unit does
 * @param table the only levels there are, rising; empty when any level will do
 * @param whole whether, without a table, a level is a whole number
 */
public record Levels(double speedPerLevel, double min, double max, List<Double> table, boolean whole) {
    /** Keeps a speed of exactly two replicas from becoming three through rounding error. */
    static final double ROUNDING = 1e-9;

    public Levels {
        if (!(speedPerLevel > 0 && Double.isFinite(speedPerLevel))) {
            throw new BadInputException("--capacity must be a number above 0, in work per second.");
        }
        if (!(min >= 0 && Double.isFinite(max) && max > 0)) {
            throw new BadInputException(
                    "--min is " + min + " and --max is " + max + ". Give a min of 0 or more and a max above 0.");
        }
        double lowest = whole ? Math.ceil(min) : min;
        double highest = whole ? Math.floor(max) : max;
        boolean tabled = !table.isEmpty();
        table = table.stream()
                .filter(level -> level >= lowest && level <= highest)
                .sorted()
                .toList();
        if (lowest > highest || highest == 0 || (tabled && table.isEmpty())) {
            throw new BadInputException("no level lies between --min " + min + " and --max " + max + ". Widen them.");
        }
        min = tabled ? table.get(0) : lowest;
        max = tabled ? table.get(table.size() - 1) : highest;
    }

    /** Narrows these levels to the user's bounds. */
    public Levels within(OptionalDouble lower, OptionalDouble upper) {
        double lowest = Math.max(min, lower.orElse(min));
        double highest = Math.min(max, upper.orElse(max));
        return new Levels(speedPerLevel, lowest, highest, table, whole);
    }

    boolean isDiscrete() {
        return whole || !table.isEmpty();
    }

    /** The lowest level at or above {@code level}, or the highest when there is none. */
    public double atLeast(double level) {
        double bounded = Math.min(max, Math.max(min, level));
        double nearly = bounded * (1 - ROUNDING);
        if (!table.isEmpty()) {
            return table.stream().filter(entry -> entry >= nearly).findFirst().orElse(max);
        }
        return whole ? Math.ceil(nearly) : bounded;
    }
}
