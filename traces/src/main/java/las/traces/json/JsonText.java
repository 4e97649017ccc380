package las.traces.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.util.LinkedHashMap;
import java.util.Map;
import las.traces.text.Unreadable;

/** Parses JSON within the limit on nesting, and with the liberties that servers take. */
public final class JsonText {
    static final int MAX_DEPTH = 64;
    static final String PAST_LIMIT =
            "its JSON is nested more than " + MAX_DEPTH + " deep, or holds a huge number or name";

    // nginx writes \x22 for a quote unless told otherwise.
    static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private static final ObjectReader ONE_VALUE =
            JSON.readerFor(JsonNode.class).with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonText() {}

    public static JsonNode object(String text) throws Unreadable {
        try {
            JsonNode node = ONE_VALUE.readTree(text);
            if (node.isObject()) {
                return node;
            }
            throw new Unreadable("it is not a JSON object: " + Unreadable.quote(text));
        } catch (StreamConstraintsException e) {
            throw new Unreadable(PAST_LIMIT);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new Unreadable("it is not valid JSON: " + Unreadable.quote(text));
        }
    }

    /** The plain values in {@code object} and in the objects inside it, under names with dots. */
    public static Map<String, String> flat(JsonNode object) {
        Map<String, String> values = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> child : object.properties()) {
            if (child.getValue().isObject()) {
                flat(child.getValue())
                        .forEach((name, value) -> values.put(shortened(child.getKey()) + "." + name, value));
            } else if (child.getValue().isValueNode() && !child.getValue().isNull()) {
                values.put(child.getKey(), child.getValue().asText());
            }
        }
        return values;
    }

    /** A name is repeated for each value below it, so a huge one would multiply the size of its line. */
    private static String shortened(String name) {
        return name.substring(0, Math.min(name.length(), MAX_DEPTH));
    }
}
