package las.producer.tail;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import las.core.BadInputException;

/**
 * The keys that expect heartbeats from a {@code tail}, kept beside its position for the next run.
 *
 * <p>The first line is {@code {"format":1,"source":"name"}}. Each other line is {@code ["key",millis]}, with the time of the key's last
 * request. New keys are appended, so a crash can cut the last line short. That key has had no heartbeat yet.
 */
record KeyFile(Path file) {
    private static final int FORMAT = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** {@code source} is the name under which the keys got their heartbeats; empty when there is none. */
    record Stored(String source, Map<String, Long> keys) {}

    static KeyFile beside(Path positionFile) {
        return new KeyFile(Path.of(positionFile + ".keys"));
    }

    Stored load() throws IOException {
        Map<String, Long> keys = new LinkedHashMap<>();
        if (!Files.exists(file)) {
            return new Stored("", keys);
        }
        List<JsonNode> lines;
        try (InputStream in = new FileInputStream(file.toFile())) {
            lines = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(KeyFile::parse)
                    .toList();
        }
        int format = lines.isEmpty() ? 0 : lines.get(0).path("format").asInt();
        if (format != FORMAT) {
            throw new BadInputException(
                    format > FORMAT
                            ? file + ": it has format " + format + ". Run the las that wrote it."
                            : file
                                    + ": these are not the keys of `las tail`. Pass another --position-file, or remove it.");
        }
        for (JsonNode line : lines) {
            if (line.path(0).isTextual()) {
                keys.put(line.path(0).asText(), line.path(1).asLong());
            }
        }
        return new Stored(lines.get(0).path("source").asText(), keys);
    }

    void replace(String source, Map<String, Long> keys) throws IOException {
        Path draft = Path.of(file + ".new");
        write(draft, false, JSON.createObjectNode().put("format", FORMAT).put("source", source) + "\n", keys);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    void append(Map<String, Long> keys) throws IOException {
        write(file, true, "", keys);
    }

    private static void write(Path to, boolean append, String header, Map<String, Long> keys) throws IOException {
        StringBuilder text = new StringBuilder(header);
        for (Map.Entry<String, Long> key : keys.entrySet()) {
            text.append(JSON.writeValueAsString(List.of(key.getKey(), key.getValue())))
                    .append('\n');
        }
        try (FileOutputStream out = new FileOutputStream(to.toFile(), append)) {
            out.write(text.toString().getBytes(UTF_8));
            out.getFD().sync();
        }
    }

    private static JsonNode parse(String line) {
        try {
            return JSON.readTree(line);
        } catch (JacksonException e) {
            return JSON.missingNode();
        }
    }
}
