package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds fields in a record, under their own names or under those that servers give to the usual ones. */
final class RecordFields {
    /** In order of preference: where a server logs both, the start of the request comes before the time of logging. */
    static final List<String> TIME_NAMES = List.of(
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
            "date",
            "timestamp(ms)",
            "timestamp_ms",
            "time_ms",
            "eventTime",
            "startTime",
            "@t",
            "t");

    private static final String GOOGLE_URL = "httpRequest.requestUrl";
    private static final Pattern URL = Pattern.compile("\\w++://(?<host>[^/?]*+)(?<path>.*+)");
    private static final Map<String, List<String>> USUAL_NAMES = Map.of(
            "bytes",
                    List.of(
                            "size",
                            "DownstreamContentSize",
                            "EdgeResponseBytes",
                            "body_bytes_sent",
                            "bytes_sent",
                            "httpRequest.responseSize",
                            "sc-bytes",
                            "http.response.body.size"),
            "duration", List.of("request_time", "httpRequest.latency", "time-taken"),
            "host",
                    List.of(
                            "request.host",
                            "RequestHost",
                            "ClientRequestHost",
                            "authority",
                            "http_host",
                            "server_name",
                            "vhost",
                            "x-host-header",
                            "cs(Host)",
                            "server.address"),
            "client",
                    List.of(
                            "request.client_ip",
                            "request.remote_ip",
                            "ClientHost",
                            "ClientIP",
                            "remote_addr",
                            "httpRequest.remoteIp",
                            "c-ip",
                            "client.address"),
            "method",
                    List.of(
                            "request.method",
                            "RequestMethod",
                            "ClientRequestMethod",
                            "request_method",
                            "httpRequest.requestMethod",
                            "cs-method",
                            "http.request.method",
                            "http.method",
                            "http_method",
                            "req.method"),
            "path",
                    List.of(
                            "request.uri",
                            "RequestPath",
                            "ClientRequestURI",
                            "request_uri",
                            "uri",
                            "cs-uri-stem",
                            "url.path",
                            "url",
                            "req.url"),
            "status",
                    List.of(
                            "DownstreamStatus",
                            "EdgeResponseStatus",
                            "response_code",
                            "httpRequest.status",
                            "sc-status",
                            "http.response.status_code",
                            "http.status_code",
                            "status_code",
                            "statusCode",
                            "res.statusCode"));

    private RecordFields() {}

    /** The value under {@code name}, or else under a server's own name for it. */
    static @Nullable String usual(JsonNode record, String name) {
        String value = find(record, name);
        if (value != null) {
            return value;
        }
        String lower = name.toLowerCase(Locale.ROOT);
        for (String other : USUAL_NAMES.getOrDefault(lower, List.of())) {
            value = find(record, other);
            if (value != null) {
                return value;
            }
        }
        String url = find(record, GOOGLE_URL);
        if (url == null) {
            return null;
        }
        Matcher parts = URL.matcher(url);
        // Google leaves out a size of 0.
        return lower.equals("bytes") ? "0" : lower.matches("host|path") && parts.matches() ? parts.group(lower) : null;
    }

    /** The names that {@link #usual} finds in {@code record}, the usual ones first. */
    static List<String> names(JsonNode record) {
        return Stream.concat(
                        USUAL_NAMES.keySet().stream().sorted().filter(name -> usual(record, name) != null),
                        JsonText.flat(record).keySet().stream())
                .distinct()
                .toList();
    }

    static boolean hasTime(JsonNode record, @Nullable String chosen) {
        return (chosen == null ? TIME_NAMES : List.of(chosen)).stream().anyMatch(name -> find(record, name) != null);
    }

    /** The value at {@code path}, in which dots lead into objects. */
    static @Nullable String find(JsonNode parent, String path) {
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
}
