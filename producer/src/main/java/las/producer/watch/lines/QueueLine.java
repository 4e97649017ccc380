package las.producer.watch.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import las.core.Series;
import las.schemas.Cluster;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * One line of {@code watch -}.
 *
 * @param arrived a running total
 * @param depth null only in a line that does nothing but end its key
 * @param end whether the key's source ends on purpose
 */
record QueueLine(
        String key,
        @Nullable Long timeMillis,
        @Nullable Double arrived,
        @Nullable Double depth,
        boolean end) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();
    private static final Pattern NUMBER = Pattern.compile("\\d{1,40}(\\.\\d{1,40})?([eE][-+]?\\d{1,3})?");

    /** Reads lines. Fields that it does not know are passed over. */
    static final class Parser {
        private final Times times = new Times(ZoneOffset.UTC, null);
        private final String usualKey;

        Parser(String usualKey) {
            this.usualKey = usualKey;
        }

        QueueLine parse(String text) throws Unreadable {
            JsonNode line = object(text);
            JsonNode end = line.path("end");
            if (!end.isMissingNode() && !end.isBoolean()) {
                throw new Unreadable("\"end\" is " + shown(end) + ". Give true or false");
            }
            Double arrived = work(line, "arrived");
            Double depth = work(line, "depth");
            if (depth == null && (arrived != null || !end.asBoolean())) {
                throw new Unreadable("it has no \"depth\". Give the work that waits");
            }
            return new QueueLine(key(line.path("key")), time(line.path("time")), arrived, depth, end.asBoolean());
        }

        private String key(JsonNode key) throws Unreadable {
            if (key.isMissingNode()) {
                return usualKey;
            }
            if (!(key.isTextual() || key.isIntegralNumber())
                    || key.asText().isEmpty()
                    || key.asText().getBytes(UTF_8).length > Cluster.MAX_KEY_BYTES) {
                throw new Unreadable(
                        "\"key\" is " + shown(key) + ". Give text of 1 to " + Cluster.MAX_KEY_BYTES + " bytes");
            }
            return key.asText();
        }

        private @Nullable Long time(JsonNode time) throws Unreadable {
            if (time.isMissingNode() || time.isNull()) {
                return null;
            }
            boolean decimal = time.isFloatingPointNumber() && Double.isFinite(time.asDouble());
            return times.parse(decimal ? time.decimalValue().toPlainString() : time.asText());
        }
    }

    private static JsonNode object(String text) throws Unreadable {
        try {
            JsonNode line = JSON.readTree(text);
            if (line.isObject()) {
                return line;
            }
        } catch (JacksonException e) {
            // Its message runs to several lines.
        }
        throw new Unreadable("it is not one JSON object with each field once. Write lines such as"
                + " {\"arrived\": 1200, \"depth\": 85}");
    }

    /** A number in quotes counts, as that is how the command-line tools of some queues print it. */
    private static @Nullable Double work(JsonNode line, String field) throws Unreadable {
        JsonNode value = line.path(field);
        if (value.isMissingNode() || value.isNull()) {
            return null;
        }
        boolean number =
                value.isNumber() || NUMBER.matcher(value.asText().strip()).matches();
        if (!number || !Series.isWork(value.asDouble())) {
            throw new Unreadable("\"" + field + "\" is " + shown(value) + ". Give a number from 0 to 1e30");
        }
        return value.asDouble();
    }

    private static String shown(JsonNode value) {
        return Unreadable.quote(value.isValueNode() ? value.asText() : value.toString());
    }
}
