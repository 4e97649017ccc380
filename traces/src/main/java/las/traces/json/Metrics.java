package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.Measure;
import las.traces.read.Measure.Stamp;
import las.traces.read.Values;
import las.traces.series.MetricSeries;
import las.traces.series.MetricSeries.Point;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Finds the series in the JSON of Prometheus and CloudWatch. */
final class Metrics {
    private static final List<String> STATISTICS = List.of("Sum", "SampleCount", "Average", "Maximum", "Minimum");

    private Metrics() {}

    /** An element of {@code data.result}. Only a bare metric keeps its name; the result of a function has none. */
    static boolean isPrometheus(JsonNode unit) {
        return unit.path("metric").isObject()
                && Stream.of("values", "value", "histograms")
                        .anyMatch(name -> unit.path(name).isArray());
    }

    static MetricSeries prometheus(JsonNode unit, long line) {
        List<Point> points = new ArrayList<>();
        JsonNode times = unit.path("timestamps");
        Iterable<JsonNode> values = unit.has("value") ? List.of(unit.path("value")) : unit.path("values");
        for (JsonNode value : values) {
            // VictoriaMetrics exports the times and the values as two lists.
            points.add(
                    times.isArray()
                            ? new Point(times.path(points.size()).asText(), value.asText())
                            : new Point(value.path(0).asText(), value.path(1).asText()));
        }
        unit.path("histograms")
                .forEach(pair -> points.add(new Point(
                        pair.path(0).asText(), pair.path(1).path("count").asText())));
        String name = unit.path("metric").path("__name__").asText();
        Values declared = name.matches("[^:]*_(total|count|sum|bucket)") ? Values.COUNTER : null;
        return new MetricSeries(
                new Measure(name, declared, 0, Stamp.END, 0), JsonText.flat(unit.path("metric")), points, line);
    }

    /** An element of the answer to {@code get-metric-data}. */
    static boolean isCloudWatchData(JsonNode unit) {
        return unit.path("Timestamps").isArray() && unit.path("Values").isArray();
    }

    static MetricSeries cloudWatchData(JsonNode unit, long line) {
        List<Point> points = new ArrayList<>();
        unit.path("Timestamps")
                .forEach(time -> points.add(new Point(
                        time.asText(), unit.path("Values").path(points.size()).asText())));
        String name = unit.path(unit.has("Label") ? "Label" : "Id").asText();
        Map<String, String> labels = new LinkedHashMap<>(JsonText.flat(unit));
        labels.remove("StatusCode");
        return new MetricSeries(new Measure(name, null, 0, Stamp.START, 0), labels, points, line);
    }

    /** An element of the answer to {@code get-metric-statistics}. */
    static boolean isCloudWatchPoint(JsonNode unit) {
        return unit.has("Timestamp")
                && unit.size() <= 3 + STATISTICS.size()
                && STATISTICS.stream().anyMatch(unit::has);
    }

    /** Work is a sum, or the average of a rate. Any other statistic has to be asked for by name. */
    static MetricSeries cloudWatchPoint(String file, JsonNode unit, long line, @Nullable String workField) {
        boolean rate = unit.path("Unit").asText().endsWith("/Second");
        String statistic = Objects.requireNonNullElse(workField, rate ? "Average" : "Sum");
        String value = RecordFields.find(unit, statistic);
        if (value == null) {
            throw new BadInputException(file + ":" + line + ": the data point has no " + Unreadable.quote(statistic)
                    + ". Export that statistic, or give --work-field one of "
                    + Fields.list(STATISTICS.stream().filter(unit::has).toList()) + ".");
        }
        Measure measure = new Measure(statistic, rate ? Values.RATE : null, 0, Stamp.START, 0);
        return new MetricSeries(
                measure, Map.of(), List.of(new Point(unit.path("Timestamp").asText(), value)), line);
    }
}
