package las.producer.tail;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where a tail keeps its position.
 *
 * @param scope the topic and the key that its requests go to
 * @param directory where other runs keep theirs; null when the user chose the file
 */
public record PositionPlace(
        Path file, String scope, @Nullable Path directory) {
    public static PositionPlace chosen(Path file) {
        return new PositionPlace(file, "", null);
    }

    /** The file in {@code directory} that is named after {@code input}, {@code topic} and {@code key}. */
    public static PositionPlace usual(Path directory, String input, String topic, String key) {
        String scope = topic + "\n" + key;
        return new PositionPlace(fileFor(directory, input, scope), scope, directory);
    }

    /** The name is derived from these values and is stored, so it must not change. */
    static Path fileFor(Path directory, String input, String scope) {
        return directory.resolve(
                UUID.nameUUIDFromBytes((input + "\n" + scope).getBytes(StandardCharsets.UTF_8)) + ".json");
    }
}
