package las.traces.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Places the rows of the local hour that occurs twice when the clocks go back. A series has one row a time, so a row is
 * on the second pass if its time was seen before, or if the series has turned back within the hour. That holds both
 * for rows in true order and for rows sorted by local time.
 */
final class RepeatedHour {
    private static final long DAY = 86_400_000;

    private static final class Passes {
        final Set<Long> seen = new HashSet<>();
        long last;
        boolean turnedBack;
    }

    private record Night(String series, long day) {}

    private final boolean newestFirst;
    private final Map<Night, Passes> nights = new HashMap<>();

    RepeatedHour(boolean newestFirst) {
        this.newestFirst = newestFirst;
    }

    /** Picks one of the two times that a row's local time can mean. */
    long choose(String series, long earlier, long later) {
        // In some zones the hour spans midnight in UTC.
        long day = Math.floorDiv(earlier, DAY);
        Passes passes = Stream.of(day - 1, day + 1)
                .map(beside -> nights.get(new Night(series, beside)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> nights.computeIfAbsent(new Night(series, day), unused -> new Passes()));
        passes.turnedBack |= !passes.seen.isEmpty() && (newestFirst ? earlier > passes.last : earlier < passes.last);
        passes.last = earlier;
        boolean second = !passes.seen.add(earlier) || passes.turnedBack;
        return second == newestFirst ? earlier : later;
    }
}
