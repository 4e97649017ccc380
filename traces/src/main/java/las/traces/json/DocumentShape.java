package las.traces.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.traces.text.LineSplitter;
import org.jspecify.annotations.Nullable;

/** Tells from the start of a file whether it is a JSON document rather than one record a line, and where its records are. */
final class DocumentShape {
    private static final Pattern KNOWN_LISTS = Pattern.compile(
            "results?|Datapoints|MetricDataResults|resource(Logs|Spans|Metrics)|events|logEvents|Records");

    private final JsonParser parser;
    private final int length;
    private final @Nullable String timeField;

    /** The plain values at the top of the first object. */
    private final ObjectNode top = JsonNodeFactory.instance.objectNode();

    /** The names that lead to the longest list of objects. */
    private List<String> path = List.of();

    private long longest = -1;
    private boolean listHasTimes;

    private DocumentShape(JsonParser parser, int length, @Nullable String timeField) {
        this.parser = parser;
        this.length = length;
        this.timeField = timeField;
    }

    /** The names that lead to the list of records; none when the records are at the top. Empty for a file of lines. */
    static Optional<List<String>> of(String start, @Nullable String timeField) {
        try (JsonParser parser = JsonText.JSON.createParser(start)) {
            if (parser.nextToken() == JsonToken.START_ARRAY) {
                boolean records = Pattern.compile(
                                "\\s*+\\[\\s*+(?:\\{\\s*+\"|\\[\\s*+(?:\"|\\{|[\\d.]++\\s*+,)|[-+\\d.,eE\\s]*+]\\s*+$)")
                        .matcher(start)
                        .lookingAt();
                return records ? Optional.of(List.of()) : Optional.empty();
            }
            return new DocumentShape(parser, start.length(), timeField)
                    .ofObject(start.stripLeading().lines().findFirst().orElse(""));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private Optional<List<String>> ofObject(String firstLine) {
        int firstNumber = parser.currentTokenLocation().getLineNr();
        boolean spread = firstLine.strip().equals("{");
        boolean alone;
        try {
            scan(List.of());
            spread |= parser.currentTokenLocation().getLineNr() > firstNumber;
            alone = parser.nextToken() == null;
        } catch (IOException | NumberFormatException e) {
            alone = e instanceof JsonEOFException || parser.currentLocation().getCharOffset() >= length;
        }
        String list = path.isEmpty() ? "" : path.get(path.size() - 1);
        if (list.matches("resource(Logs|Spans)")
                && !spread
                && !alone
                && firstLine.length() <= LineSplitter.MAX_LINE_BYTES) {
            // A collector writes one batch a line, and a broken line should cost only itself.
            return Optional.empty();
        }
        boolean container = !path.isEmpty()
                && (RecordFields.hasTime(top, timeField)
                        ? alone && listHasTimes
                        : spread
                                || (alone && listHasTimes)
                                || KNOWN_LISTS.matcher(list).matches());
        boolean answer = top.has("errorType")
                || (list.isEmpty()
                        && top.isEmpty()
                        && firstLine.matches("\\{\\s*\"metric\"\\s*:\\s*\\{.*\"timestamps\".*"));
        return container
                ? Optional.of(path)
                : spread || (answer && !RecordFields.hasTime(top, timeField))
                        ? Optional.of(List.of())
                        : Optional.empty();
    }

    private void scan(List<String> above) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            JsonToken value = parser.nextToken();
            List<String> here = Stream.concat(above.stream(), Stream.of(name)).toList();
            if (value == JsonToken.START_OBJECT) {
                scan(here);
            } else if (value == JsonToken.START_ARRAY) {
                scanList(here);
            } else if (above.isEmpty()) {
                top.put(name, parser.getText());
            }
        }
    }

    /** A list that the sample ends in counts too, with the length that it has so far. */
    private void scanList(List<String> here) throws IOException {
        long from = parser.currentLocation().getCharOffset();
        JsonToken token = parser.nextToken();
        boolean objects = token == JsonToken.START_OBJECT
                || KNOWN_LISTS.matcher(here.get(here.size() - 1)).matches();
        boolean times = false;
        try {
            if (token == JsonToken.START_OBJECT) {
                times = RecordFields.hasTime(JsonText.JSON.readTree(parser), timeField);
                token = parser.nextToken();
                times &= token == JsonToken.START_OBJECT;
            }
            for (; token != null && token != JsonToken.END_ARRAY; token = parser.nextToken()) {
                parser.skipChildren();
            }
        } finally {
            long size = parser.currentLocation().getCharOffset() - from;
            if (objects && size > longest) {
                longest = size;
                path = here;
                listHasTimes = times;
            }
        }
    }
}
