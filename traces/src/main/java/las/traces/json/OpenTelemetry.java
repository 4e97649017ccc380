package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.traces.read.Measure;
import las.traces.read.Measure.Stamp;
import las.traces.read.Values;
import las.traces.series.MetricSeries;
import las.traces.series.MetricSeries.Point;
import las.traces.text.Envelope;
import las.traces.text.Line;
import org.jspecify.annotations.Nullable;

/** Takes apart OTLP's JSON, in which each <em>resource</em> holds scopes, and each scope logs, spans or metrics. */
public final class OpenTelemetry {
    private OpenTelemetry() {}

    /** Hands on a line for each log record and span of {@code resource}. */
    public static void lines(JsonNode resource, long number, Consumer<Line> lines) {
        Map<String, String> shared = attributes(resource.path("resource"));
        for (JsonNode log : within(resource, "scopeLogs", "logRecords")) {
            lines.accept(log(log, shared, number));
        }
        for (JsonNode span : within(resource, "scopeSpans", "spans")) {
            lines.accept(span(span, shared, number));
        }
    }

    static boolean holdsLines(JsonNode unit) {
        return unit.has("scopeLogs") || unit.has("scopeSpans");
    }

    private static Line log(JsonNode log, Map<String, String> shared, long number) {
        // A time of 0 stands for "unknown".
        String time = log.path(
                        log.path("timeUnixNano").asText().matches("0?") ? "observedTimeUnixNano" : "timeUnixNano")
                .asText();
        Map<String, String> own = attributes(log);
        own.putAll(pairs(log.path("body").path("kvlistValue").path("values")));
        ObjectNode record = record(own);
        String body = log.path("body").path("stringValue").asText();
        boolean structured = body.isBlank() || RecordKind.of(record) == RecordKind.REQUEST;
        own.putIfAbsent("severityText", log.path("severityText").asText());
        Envelope envelope = new Envelope(time, own).inside(new Envelope(null, shared));
        return Line.of(number, structured ? record.put("start_time", time).toString() : body.stripTrailing(), envelope);
    }

    /** A span is a request if a server or a consumer handled it, or if it is a root that did not call out. */
    private static Line span(JsonNode span, Map<String, String> shared, long number) {
        String kind = span.path("kind").asText();
        boolean request = kind.matches("2|5|SPAN_KIND_(SERVER|CONSUMER)")
                || (span.path("parentSpanId").asText().isEmpty() && !kind.matches("3|4|SPAN_KIND_(CLIENT|PRODUCER)"));
        long start = span.path("startTimeUnixNano").asLong();
        ObjectNode record = record(attributes(span))
                .put("start_time", span.path("startTimeUnixNano").asText())
                .put("name", span.path("name").asText())
                .put("duration", BigDecimal.valueOf(span.path("endTimeUnixNano").asLong(start) - start, 9));
        Line line = Line.of(number, record.toString(), new Envelope(null, shared));
        line.aside = !request;
        return line;
    }

    static void series(JsonNode resource, long line, Consumer<MetricSeries> series) {
        Map<String, String> shared = attributes(resource.path("resource"));
        for (JsonNode metric : within(resource, "scopeMetrics", "metrics")) {
            for (String type : List.of("sum", "gauge", "histogram", "exponentialHistogram", "summary")) {
                JsonNode data = metric.path(type);
                Measure measure = new Measure(metric.path("name").asText(), meaning(type, data), 0, Stamp.END, 0);
                for (JsonNode point : data.path("dataPoints")) {
                    Map<String, String> labels = new TreeMap<>(shared);
                    labels.putAll(attributes(point));
                    // A value of 0 is left out.
                    String value = Stream.of("asInt", "asDouble", "count")
                            .filter(point::has)
                            .map(name -> point.path(name).asText())
                            .findFirst()
                            .orElse("0");
                    series.accept(new MetricSeries(
                            measure,
                            labels,
                            List.of(new Point(point.path("timeUnixNano").asText(), value)),
                            line));
                }
            }
        }
    }

    private static @Nullable Values meaning(String type, JsonNode data) {
        if (type.equals("gauge")
                || (type.equals("sum") && !data.path("isMonotonic").asBoolean())) {
            return null;
        }
        return data.path("aggregationTemporality").asText().matches("1|.*_DELTA") ? Values.COUNT : Values.COUNTER;
    }

    private static List<JsonNode> within(JsonNode resource, String scopes, String items) {
        return resource.path(scopes)
                .valueStream()
                .flatMap(scope -> scope.path(items).valueStream())
                .toList();
    }

    private static Map<String, String> attributes(JsonNode owner) {
        return pairs(owner.path("attributes"));
    }

    /** Each value is an object with one field, which is named for its type. */
    private static Map<String, String> pairs(JsonNode list) {
        Map<String, String> pairs = new LinkedHashMap<>();
        list.forEach(pair ->
                pair.path("value").forEach(value -> pairs.put(pair.path("key").asText(), value.asText())));
        return pairs;
    }

    private static ObjectNode record(Map<String, String> fields) {
        ObjectNode record = JsonNodeFactory.instance.objectNode();
        fields.forEach(record::put);
        return record;
    }
}
