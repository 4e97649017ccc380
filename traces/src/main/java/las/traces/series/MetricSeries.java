package las.traces.series;

import java.util.List;
import java.util.Map;
import las.traces.read.Measure;

/**
 * One series from a store of metrics, with its times and values as they were spelled.
 *
 * @param line where in the file it starts
 */
public record MetricSeries(Measure measure, Map<String, String> labels, List<Point> points, long line) {
    public record Point(String time, String value) {}
}
