package las.stream.settings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.core.internal.text.Printable;

/**
 * Settings as the options of {@code schedule} spell them, such as {@code deadline} and {@code 5m}.
 *
 * @param values by the option's name without its dashes, and sorted by it. Speeds are work per second.
 */
public record Flags(Map<String, String> values) {
    public static final Flags NONE = new Flags(Map.of());

    private static final int SHOWN_CHARACTERS = 80;

    public Flags {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Reads an object whose values are text or numbers. */
    public static Flags of(JsonNode json) {
        if (!json.isObject()) {
            throw new BadInputException("it has no \"settings\". Give an object, such as {\"deadline\": \"5m\"}.");
        }
        Map<String, String> values = new TreeMap<>();
        for (Map.Entry<String, JsonNode> field : json.properties()) {
            if (!field.getValue().isTextual() && !field.getValue().isNumber()) {
                throw new BadInputException("\"" + shown(field.getKey())
                        + "\" is neither text nor a number. Give it as its option takes it.");
            }
            values.put(field.getKey(), field.getValue().asText());
        }
        return new Flags(values);
    }

    /** Spells a finite number so that it is read back exactly. */
    public static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    public Optional<String> get(String name) {
        return Optional.ofNullable(values.get(name));
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /** These flags, and {@code others} in place of those of the same name. */
    public Flags with(Flags others) {
        Map<String, String> joined = new TreeMap<>(values);
        joined.putAll(others.values);
        return new Flags(joined);
    }

    public Flags without(Collection<String> names) {
        Map<String, String> kept = new TreeMap<>(values);
        kept.keySet().removeAll(names);
        return new Flags(kept);
    }

    /** One phrase for each flag that differs, such as {@code --step is 10m here and 1s there}. */
    public List<String> differencesFrom(Flags there) {
        return Stream.concat(values.keySet().stream(), there.values.keySet().stream())
                .distinct()
                .sorted()
                .filter(name -> !get(name).equals(there.get(name)))
                .map(name ->
                        "--" + shown(name) + " is " + valueOf(name) + " here and " + there.valueOf(name) + " there")
                .toList();
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        values.forEach(json::put);
        return json;
    }

    /** As on a command line, and safe to show. */
    @Override
    public String toString() {
        return values.keySet().stream()
                .map(name -> "--" + shown(name) + " " + valueOf(name))
                .collect(Collectors.joining(" "));
    }

    private String valueOf(String name) {
        return get(name).map(Flags::shown).orElse("not set");
    }

    /** Anyone who may write a topic can put any text in it. */
    static String shown(String text) {
        return Printable.of(text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text);
    }
}
