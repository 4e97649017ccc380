package las.traces.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.traces.text.Messages;
import las.traces.text.Unreadable;

/** What the fields of a record say about whether it is a request or a server's own message. */
public enum RecordKind {
    /** It has a method or a status, and a second thing that requests have. */
    REQUEST,

    /** Nothing marks it as a message. */
    PLAIN,

    /** It has a level or a text, and nothing of a request. */
    REMARK,

    /** It has both a level and a text, and nothing of a request. */
    MESSAGE;

    private static final String CADDY_REQUESTS = "http.log.access";
    private static final List<String> LEVELS =
            List.of("level", "severity", "lvl", "log.level", "levelname", "@l", "Level", "LogLevel");
    private static final List<String> TEXTS =
            List.of("msg", "message", "event", "jsonPayload", "textPayload", "@m", "@mt", "Message");

    private static final Pattern OBJECT = Pattern.compile("\\s*+\\{\\s*+\"");

    /** Tells without loading the JSON parser, which would slow the start of every other format. */
    public static boolean startsObject(String line) {
        return OBJECT.matcher(line).lookingAt();
    }

    /** The kind of a line of JSON or logfmt. One that is broken is {@link #PLAIN}. */
    public static RecordKind ofLine(String line) {
        try {
            return of(startsObject(line) ? JsonText.object(line) : Logfmt.object(line));
        } catch (Unreadable e) {
            return PLAIN;
        }
    }

    static RecordKind of(JsonNode record) {
        if (record.path("logger").asText().startsWith(CADDY_REQUESTS)) {
            return REQUEST;
        }
        boolean method = hasMethod(record);
        boolean status = hasStatus(record);
        if ((method && status)
                || ((method || status)
                        && Stream.of("path", "duration", "bytes")
                                .anyMatch(name -> RecordFields.usual(record, name) != null))) {
            return isCaddyMessage(record) ? MESSAGE : REQUEST;
        }
        if (!isMessage(record)) {
            return TEXTS.stream()
                            .anyMatch(name ->
                                    Messages.namesRequest(record.path(name).asText()))
                    ? REQUEST
                    : PLAIN;
        }
        return hasAny(record, LEVELS) && hasAny(record, TEXTS) ? MESSAGE : REMARK;
    }

    /** Whether a record in a log that also holds requests is not one. */
    static boolean isMessage(JsonNode record) {
        if (!hasAny(record, LEVELS) && !hasAny(record, TEXTS)) {
            return false;
        }
        if (record.has("logger")
                && (isCaddyMessage(record) || record.path("logger").asText().startsWith(CADDY_REQUESTS))) {
            return isCaddyMessage(record);
        }
        return !hasStatus(record)
                && !hasMethod(record)
                && TEXTS.stream()
                        .noneMatch(
                                name -> Messages.namesRequest(record.path(name).asText()));
    }

    /** Caddy repeats a request in the messages of its other loggers, as when it fails. */
    private static boolean isCaddyMessage(JsonNode record) {
        String logger = record.path("logger").asText();
        return record.has("ts")
                && !logger.startsWith(CADDY_REQUESTS)
                && Stream.of("http.log.", "http.handlers.", "http.stdlib", "admin.api")
                        .anyMatch(logger::startsWith);
    }

    private static boolean hasMethod(JsonNode record) {
        String method = RecordFields.usual(record, "method");
        return (method != null && !method.isEmpty())
                || Messages.namesRequest(record.path("request").asText());
    }

    private static boolean hasStatus(JsonNode record) {
        String status = RecordFields.usual(record, "status");
        return status != null && status.length() == 3 && status.chars().allMatch(Character::isDigit);
    }

    private static boolean hasAny(JsonNode record, List<String> names) {
        for (String name : names) {
            if (record.has(name)) {
                return true;
            }
        }
        return false;
    }
}
