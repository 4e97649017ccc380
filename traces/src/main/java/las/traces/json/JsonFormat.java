package las.traces.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import las.core.BadInputException;
import las.traces.read.Fields;
import las.traces.read.LogFormat;
import las.traces.text.Line;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** One JSON object a line. A field's name may be a path such as {@code request.host}. */
public final class JsonFormat implements LogFormat {
    static final int MAX_DEPTH = 64;
    private static final String CADDY_REQUESTS = "http.log.access";

    /** In order of preference: where a server logs both, the start of the request comes before the time of logging. */
    private static final List<String> TIME_NAMES = List.of(
            "StartUTC",
            "EdgeStartTimestamp",
            "start_time",
            "ts",
            "time_iso8601",
            "@timestamp",
            "timestamp",
            "time",
            "time_local",
            "msec",
            "datetime",
            "date");

    private static final Map<String, List<String>> USUAL_NAMES = Map.of(
            "bytes", List.of("size", "DownstreamContentSize", "EdgeResponseBytes", "body_bytes_sent", "bytes_sent"),
            "duration", List.of("request_time"),
            "host",
                    List.of(
                            "request.host",
                            "RequestHost",
                            "ClientRequestHost",
                            "authority",
                            "http_host",
                            "server_name"),
            "client", List.of("request.client_ip", "request.remote_ip", "ClientHost", "ClientIP", "remote_addr"),
            "method", List.of("request.method", "RequestMethod", "ClientRequestMethod", "request_method"),
            "path", List.of("request.uri", "RequestPath", "ClientRequestURI", "request_uri", "uri"),
            "status", List.of("DownstreamStatus", "EdgeResponseStatus", "response_code"));

    // nginx writes \x22 for a quote unless told otherwise.
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private final Times times;
    private final String timeField;
    private final boolean caddy;
    private JsonNode object = JSON.missingNode();

    public JsonFormat(String file, List<Sample> lines, Times times, @Nullable String chosenTimeField) {
        this.times = times;
        List<JsonNode> objects = new ArrayList<>();
        List<Long> numbers = new ArrayList<>();
        for (Sample line : lines) {
            try {
                objects.add(parse(line.text()));
                numbers.add(line.line());
            } catch (Unreadable e) {
                // It is reported when the file is read.
            }
        }
        caddy = objects.stream().anyMatch(each -> loggerOf(each).startsWith(CADDY_REQUESTS));
        // A name has to be in half of the lines to be preferred; otherwise the commonest wins.
        timeField = (chosenTimeField == null ? TIME_NAMES : List.of(chosenTimeField))
                .stream()
                        .max(Comparator.comparingLong(name -> Math.min(count(objects, name), (objects.size() + 1) / 2)))
                        .orElseThrow();
        if (!objects.isEmpty() && count(objects, timeField) == 0) {
            object = objects.get(0);
            throw new BadInputException(file + ":" + numbers.get(0) + ": found no "
                    + (chosenTimeField == null ? "time" : "field " + Unreadable.quote(chosenTimeField)) + " among "
                    + Fields.list(fieldNames()) + ". Name the time with --time-field.");
        }
        List<Sample> spelled = new ArrayList<>();
        for (int i = 0; i < objects.size(); i++) {
            spelled.add(new Sample(numbers.get(i), String.valueOf(find(objects.get(i), timeField))));
        }
        times.settleOrder(file, spelled);
    }

    private static long count(List<JsonNode> objects, String name) {
        return objects.stream().filter(each -> find(each, name) != null).count();
    }

    @Override
    public boolean read(Line line) throws Unreadable {
        object = parse(line.text());
        // Caddy's default log mixes its own messages with the requests.
        return !caddy || loggerOf(object).startsWith(CADDY_REQUESTS);
    }

    private static String loggerOf(JsonNode line) {
        return line.path("logger").asText();
    }

    private static JsonNode parse(String text) throws Unreadable {
        try {
            JsonNode node = JSON.readTree(text);
            if (node.isObject()) {
                return node;
            }
            throw new Unreadable("it is not a JSON object: " + Unreadable.quote(text));
        } catch (StreamConstraintsException e) {
            throw new Unreadable("its JSON is nested more than " + MAX_DEPTH + " deep, or holds a huge number or name");
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new Unreadable("it is not valid JSON: " + Unreadable.quote(text));
        }
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parse(required(timeField));
    }

    @Override
    public @Nullable String field(String name) {
        String value = find(object, name);
        for (String usual : USUAL_NAMES.getOrDefault(name.toLowerCase(Locale.ROOT), List.of())) {
            value = value == null ? find(object, usual) : value;
        }
        return value;
    }

    private static @Nullable String find(JsonNode parent, String path) {
        for (Map.Entry<String, JsonNode> child : parent.properties()) {
            String name = child.getKey();
            JsonNode value = child.getValue();
            if (name.equalsIgnoreCase(path)) {
                JsonNode single = value.isArray() ? value.path(0) : value;
                return single.isValueNode() && !single.isNull()
                        ? single.asText().strip()
                        : null;
            }
            if (path.startsWith(".", name.length()) && path.regionMatches(true, 0, name, 0, name.length())) {
                String nested = find(value, path.substring(name.length() + 1));
                if (nested != null) {
                    return nested;
                }
            }
        }
        return null;
    }

    @Override
    public List<String> fieldNames() {
        return object.properties().stream().map(Map.Entry::getKey).toList();
    }
}
