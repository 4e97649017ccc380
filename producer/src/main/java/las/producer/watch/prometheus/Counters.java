package las.producer.watch.prometheus;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import las.producer.watch.prometheus.Scrapes.Stored;
import las.traces.prometheus.TimeSeries;

/**
 * Turns the counters of one key into increases. A counter that falls has restarted from 0, and one that is new counts
 * from its first value.
 *
 * <p>A value that the query made of several stored series also moves when one of those restarts, comes or goes. What
 * arrived in that one interval cannot be known, and is left for the depth to show.
 */
final class Counters {
    private static final Duration FORGET_AFTER = Duration.ofHours(1);

    private record Seen(double total, long atMillis) {}

    private final Map<Map<String, String>, Seen> last = new HashMap<>();
    private Set<Stored> madeOf = Set.of();

    /** {@code bare} says that each of {@code totals} is one stored series. {@code stored} is all that are behind them. */
    double increase(List<TimeSeries> totals, boolean bare, Set<Stored> stored, long timeMillis) {
        boolean comparable = bare || stored.equals(madeOf);
        boolean single = bare || stored.size() <= totals.size();
        madeOf = stored;
        double increase = 0;
        for (TimeSeries series : totals) {
            double total = series.points().get(0).value();
            Seen before = last.put(series.labels(), new Seen(total, timeMillis));
            if (before != null && comparable) {
                increase += total >= before.total() ? total - before.total() : single ? total : 0;
            }
        }
        last.values().removeIf(seen -> timeMillis - seen.atMillis() > FORGET_AFTER.toMillis());
        return increase;
    }
}
