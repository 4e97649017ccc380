package las.traces.wrappers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import las.traces.json.JsonText;
import las.traces.json.OpenTelemetry;
import las.traces.text.Envelope;
import las.traces.text.Line;
import las.traces.text.Messages;
import las.traces.text.Unreadable;

/** The wrappers that put a line in a field of a JSON object: Docker's, journald's, and those of the clouds' log stores. */
final class JsonWrappers {
    /** A wrapped line has one of these, so no other is parsed twice. */
    private static final List<String> MARKS = List.of(
            "\"log\"",
            "\"__REALTIME_TIMESTAMP\"",
            "\"textPayload\"",
            "\"ingestionTime\"",
            "\"resourceLogs\"",
            "\"resourceSpans\"");

    /** Docker splits a line every 16 KiB. */
    private static final int DOCKER_PART_BYTES = 16_384;

    private static final int LINES_TO_TELL = 20;

    /** Docker ends each whole line with a line break. Some shippers write its shape without one. */
    private final boolean dockerEndsLines;

    JsonWrappers(List<Line> sample, boolean growing) {
        List<String> logs = sample.stream()
                .flatMap(line -> parse(line).stream())
                .filter(JsonWrappers::isDocker)
                .map(object -> object.path("log").asText())
                .toList();
        dockerEndsLines = logs.stream().anyMatch(log -> log.endsWith("\n")) || (growing && logs.size() < LINES_TO_TELL);
    }

    private static Optional<JsonNode> parse(Line line) {
        if (line.to == line.from || line.bytes[line.from] != '{') {
            return Optional.empty();
        }
        String text = line.text();
        try {
            return MARKS.stream().anyMatch(text::contains) ? Optional.of(JsonText.object(text)) : Optional.empty();
        } catch (Unreadable e) {
            // The format reports the line.
            return Optional.empty();
        }
    }

    /** Empty for a line that is not wrapped. A batch of OpenTelemetry gives a layer for each record in it. */
    Optional<List<Layer>> peel(Line line) {
        return parse(line)
                .flatMap(object -> object.has("resourceLogs") || object.has("resourceSpans")
                        ? Optional.of(batch(line, object))
                        : single(line, object).map(List::of));
    }

    private static List<Layer> batch(Line line, JsonNode object) {
        List<Layer> layers = new ArrayList<>();
        Stream.concat(
                        object.path("resourceLogs").valueStream(),
                        object.path("resourceSpans").valueStream())
                .forEach(resource -> OpenTelemetry.lines(
                        resource, line.number, inner -> layers.add(new Layer("OpenTelemetry", inner, null, false))));
        return layers;
    }

    private Optional<Layer> single(Line line, JsonNode object) {
        if (isDocker(object)) {
            String log = object.path("log").asText();
            boolean partial =
                    !log.endsWith("\n") && (dockerEndsLines || log.getBytes(UTF_8).length == DOCKER_PART_BYTES);
            return Optional.of(new Layer(
                    "Docker",
                    inner(line, object, "log", "time"),
                    "Docker" + object.path("stream").asText()
                            + object.path("container_id").asText(),
                    partial));
        }
        if (object.has("__REALTIME_TIMESTAMP") && object.has("MESSAGE")) {
            String stream = "journald" + object.path("CONTAINER_ID").asText()
                    + object.path("PRIORITY").asText();
            return Optional.of(new Layer(
                    "journald",
                    inner(line, object, "MESSAGE", "__REALTIME_TIMESTAMP"),
                    stream,
                    object.path("CONTAINER_PARTIAL_MESSAGE").asBoolean()));
        }
        if (object.path("textPayload").isTextual() && !object.has("httpRequest")) {
            return Optional.of(
                    new Layer("Cloud Logging", inner(line, object, "textPayload", "timestamp"), null, false));
        }
        return object.has("ingestionTime") && object.path("message").isTextual()
                ? Optional.of(new Layer("CloudWatch Logs", inner(line, object, "message", "timestamp"), null, false))
                : Optional.empty();
    }

    private static boolean isDocker(JsonNode object) {
        return object.path("log").isTextual()
                && Stream.of("stream", "container_id", "kubernetes").anyMatch(object::has);
    }

    private static Line inner(Line line, JsonNode object, String textField, String timeField) {
        Map<String, String> fields = JsonText.flat(object);
        fields.remove(textField);
        String time = fields.getOrDefault(timeField, fields.getOrDefault("@timestamp", fields.get("date")));
        Line inner =
                Line.of(line.number, text(object.path(textField)), new Envelope(time, fields).inside(line.envelope));
        while (inner.to > 0 && (inner.bytes[inner.to - 1] == '\n' || inner.bytes[inner.to - 1] == '\r')) {
            inner.to--;
        }
        return inner;
    }

    /** journalctl writes text with control characters as a list of bytes, and a long one as null unless given --all. */
    private static String text(JsonNode value) {
        if (!value.isArray()) {
            return value.isNull() ? Messages.LEFT_OUT : value.asText();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        value.forEach(each -> bytes.write(each.asInt()));
        return bytes.toString(UTF_8);
    }
}
