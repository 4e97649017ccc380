package las.stream.settings;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The value of a record in either settings topic: {@code {"format": 1, "settings": {"deadline": "5m"}}}, with any further
 * fields. It is JSON, so that it can be read without a schema registry.
 */
public final class SettingsJson {
    public static final int FORMAT = 1;

    /** Each of a key's commands repeats its settings. */
    private static final int MOST_BYTES_FOR_A_KEY = 8 << 10;

    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    private SettingsJson() {}

    public static ObjectNode of(Flags flags) {
        return JSON.createObjectNode().put("format", FORMAT).set("settings", flags.toJson());
    }

    public static byte[] bytes(JsonNode value) {
        return value.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** Refuses what is not JSON with a format. The format may be a later one. */
    public static JsonNode parse(byte[] bytes) {
        String wayOut = " Send one such as {\"format\": 1, \"settings\": {\"deadline\": \"5m\"}}.";
        try {
            JsonNode value = JSON.readTree(bytes);
            if (!value.path("format").isInt() || value.path("format").asInt() < 1) {
                throw new BadInputException("the value has no \"format\"." + wayOut);
            }
            return value;
        } catch (IOException e) {
            throw new BadInputException("the value is not one JSON object with distinct names." + wayOut, e);
        }
    }

    /** The flags in a record of a key's own settings. A tombstone has none. */
    public static Flags ofAKey(byte @Nullable [] bytes) {
        if (bytes == null) {
            return Flags.NONE;
        }
        checkSizeForAKey(bytes);
        return flags(parse(bytes));
    }

    public static void checkSizeForAKey(byte[] bytes) {
        if (bytes.length > MOST_BYTES_FOR_A_KEY) {
            throw new BadInputException("a key's settings take more than 8 KiB. Use a power curve with fewer rows.");
        }
    }

    public static boolean isOfALaterRelease(JsonNode value) {
        return value.path("format").asInt() > FORMAT;
    }

    public static Flags flags(JsonNode value) {
        if (isOfALaterRelease(value)) {
            throw new BadInputException("the value has format " + value.path("format")
                    + ", and this release reads up to " + FORMAT + ". Run the release that wrote it, or a later one.");
        }
        return Flags.of(value.path("settings"));
    }
}
