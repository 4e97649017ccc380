package las.traces.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Measure;
import las.traces.read.Note;
import las.traces.read.Note.Figure;
import las.traces.read.ReadOptions;
import las.traces.series.MetricSeries;
import las.traces.text.Envelope;
import las.traces.text.Line;
import las.traces.text.Unreadable;

/**
 * Reads a JSON document of any length, one <em>unit</em> at a time: a record, a series, or a batch of either. Several
 * documents may follow each other, as the pages of an answer do.
 */
public final class Document {
    /** Takes what the units hold. */
    public interface Contents {
        /** A record as one line of JSON, or a line of a log that the document held. */
        void line(Line line);

        void series(MetricSeries series);

        void note(Note note);
    }

    private static final int MAX_UNIT_BYTES = 16 << 20;
    private static final byte[] MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final String file;
    private final ReadOptions options;
    private final List<String> path;
    private final int skipped;

    /** The bytes read since the last unit began. */
    private long unitBytes;

    private Document(String file, ReadOptions options, List<String> path, int skipped) {
        this.file = file;
        this.options = options;
        this.path = path;
        this.skipped = skipped;
    }

    /** Empty unless the file that starts with {@code sample} is a document. */
    public static Optional<Document> startingWith(String file, byte[] sample, int length, ReadOptions options) {
        int mark =
                length >= MARK.length && Arrays.equals(sample, 0, MARK.length, MARK, 0, MARK.length) ? MARK.length : 0;
        String first = new String(sample, mark, Math.min(length - mark, 1000), UTF_8).stripLeading();
        if (!first.startsWith("{") && !first.startsWith("[")) {
            return Optional.empty();
        }
        return DocumentShape.of(new String(sample, mark, length - mark, UTF_8), options.timeField())
                .map(path -> new Document(file, options, path, mark));
    }

    /** {@code in} is the whole file, from its first byte. */
    public void read(InputStream in, Contents contents) throws IOException {
        in.skipNBytes(skipped);
        Charset encoding = options.encoding() == null || Line.isWide(options.encoding()) ? UTF_8 : options.encoding();
        try (JsonParser parser = JsonText.JSON.createParser(new InputStreamReader(new Bounded(in), encoding))) {
            try {
                while (parser.nextToken() != null) {
                    walk(parser, 0, contents);
                }
            } catch (JsonProcessingException | NumberFormatException e) {
                throw new BadInputException(
                        file + ":" + parser.currentLocation().getLineNr() + ": "
                                + (e instanceof StreamConstraintsException
                                        ? JsonText.PAST_LIMIT
                                        : "the JSON document is cut short or not valid")
                                + ". Export it again.",
                        e);
            }
        }
    }

    private void walk(JsonParser parser, int depth, Contents contents) throws IOException {
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                unit(parser, contents);
            }
        } else if (depth == path.size() || parser.currentToken() != JsonToken.START_OBJECT) {
            unit(parser, contents);
        } else {
            boolean found = false;
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                if (name.equals(path.get(depth))) {
                    found = true;
                    walk(parser, depth + 1, contents);
                } else {
                    beside(name, JsonText.JSON.readTree(parser), contents);
                }
            }
            if (!found) {
                contents.note(Note.doubt(
                        Figure.WORK,
                        "A document with no " + Unreadable.quote(path.get(depth))
                                + ", unlike the first, was left out."));
            }
        }
    }

    private static void beside(String name, JsonNode value, Contents contents) {
        if (name.equals("warnings") && !value.isEmpty()) {
            contents.note(Note.doubt(
                    Figure.WORK,
                    "The server warned: " + Unreadable.quote(value.path(0).asText()) + "."));
        }
        if (name.equalsIgnoreCase("NextToken") && value.isTextual()) {
            contents.note(Note.doubt(
                    Figure.WORK, "The answer has a token for a further page. Check that the export holds all pages."));
        }
    }

    private void unit(JsonParser parser, Contents contents) throws IOException {
        unitBytes = 0;
        long line = parser.currentTokenLocation().getLineNr();
        JsonNode unit = JsonText.JSON.readTree(parser);
        if (unit.has("errorType") && unit.path("status").asText().equals("error")) {
            throw new BadInputException(file + ": it holds an error from Prometheus: "
                    + Unreadable.quote(unit.path("error").asText()) + ". Mend the query, and export again.");
        }
        if (Metrics.isPrometheus(unit)) {
            contents.series(Metrics.prometheus(unit, line));
        } else if (Metrics.isCloudWatchData(unit)) {
            contents.series(Metrics.cloudWatchData(unit, line));
            contents.note(Note.assumption(
                    Figure.WORK, "CloudWatch's answer does not name its statistic. It was taken to be Sum."));
        } else if (Metrics.isCloudWatchPoint(unit)) {
            contents.series(Metrics.cloudWatchPoint(file, unit, line, options.namedWorkField()));
        } else if (unit.has("scopeMetrics")) {
            OpenTelemetry.series(unit, line, contents::series);
        } else if (unit.path(0).has("field")) {
            // CloudWatch Logs Insights writes a record as a list of its fields.
            ObjectNode record = JsonNodeFactory.instance.objectNode();
            unit.forEach(field ->
                    record.set(field.path("field").asText().replace("@message", "message"), field.get("value")));
            lines(record, line, contents::line);
        } else if (unit.isArray() && unit.size() == 2) {
            MetricSeries.Point point =
                    new MetricSeries.Point(unit.path(0).asText(), unit.path(1).asText());
            contents.series(new MetricSeries(
                    new Measure("", null, 0, Measure.Stamp.UNKNOWN, 0), Map.of(), List.of(point), line));
        } else {
            lines(unit, line, contents::line);
        }
    }

    /** Loki answers with streams of lines, and Elasticsearch with hits that have their record in {@code _source}. */
    private static void lines(JsonNode unit, long number, Consumer<Line> lines) {
        if (OpenTelemetry.holdsLines(unit)) {
            OpenTelemetry.lines(unit, number, lines);
        } else if (unit.path("stream").isObject() && unit.path("values").isArray()) {
            Map<String, String> labels = JsonText.flat(unit.path("stream"));
            unit.path("values")
                    .forEach(pair -> lines.accept(Line.of(
                            number,
                            pair.path(1).asText(),
                            new Envelope(pair.path(0).asText(), labels))));
        } else {
            lines.accept(Line.of(number, (unit.has("_source") ? unit.path("_source") : unit).toString(), null));
        }
    }

    private final class Bounded extends FilterInputStream {
        Bounded(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            unitBytes += count;
            if (unitBytes > MAX_UNIT_BYTES) {
                throw new BadInputException(file + ": one record, series or batch in it passes the limit of "
                        + (MAX_UNIT_BYTES >> 20) + " MiB. Export it in smaller parts.");
            }
            return count;
        }
    }
}
