package las.traces.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import las.traces.prometheus.TimeSeries.Point;

/**
 * What a query returned.
 *
 * @param series none when nothing matched, which is not the same as 0
 * @param warnings the server's own, such as that a part of its storage did not answer
 */
public record Answer(List<TimeSeries> series, List<String> warnings) {
    /** Throws {@link IllegalArgumentException}, with the reason, unless {@code body} holds series of numbers. */
    static Answer of(JsonNode body) {
        List<String> warnings = new ArrayList<>();
        body.path("warnings").forEach(warning -> warnings.add(warning.asText()));
        JsonNode result = body.path("data").path("result");
        List<TimeSeries> series = new ArrayList<>();
        switch (body.path("data").path("resultType").asText()) {
            case "scalar" -> series.add(new TimeSeries(new TreeMap<>(), List.of(point(result))));
            case "vector", "matrix" -> result.forEach(one -> series.add(series(one)));
            default -> throw new IllegalArgumentException("the result is not a number");
        }
        return new Answer(series, warnings);
    }

    private static TimeSeries series(JsonNode series) {
        if (series.has("histogram") || series.has("histograms")) {
            throw new IllegalArgumentException("the result is a histogram, which histogram_count() makes a number");
        }
        SortedMap<String, String> labels = new TreeMap<>();
        series.path("metric")
                .properties()
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
        List<Point> points = new ArrayList<>();
        if (series.has("value")) {
            points.add(point(series.path("value")));
        }
        series.path("values").forEach(pair -> points.add(point(pair)));
        return new TimeSeries(labels, points);
    }

    private static Point point(JsonNode pair) {
        if (!pair.path(0).isNumber()) {
            throw new IllegalArgumentException("a point has no time");
        }
        double value = Double.parseDouble(pair.path(1).asText().replaceFirst("Inf$", "Infinity"));
        return new Point(Math.round(1000 * pair.path(0).asDouble()), value);
    }
}
