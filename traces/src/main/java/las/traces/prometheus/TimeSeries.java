package las.traces.prometheus;

import java.util.List;
import java.util.SortedMap;

/**
 * One series of an answer.
 *
 * @param labels empty for a scalar, and for an aggregate over all series
 * @param points oldest first. A time with no data has no point, which is not the same as 0.
 */
public record TimeSeries(SortedMap<String, String> labels, List<Point> points) {
    /** The value may be NaN or infinite. */
    public record Point(long timeMillis, double value) {}
}
