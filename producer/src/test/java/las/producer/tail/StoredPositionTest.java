package las.producer.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.producer.OnExit;
import las.producer.Recording;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoredPositionTest {
    private static final Path STORED = Path.of("src/test/resources/stored");

    @TempDir
    Path directory;

    /** The work that {@code tail} sends from {@code files}. The fixtures stand after the first of the log's two lines. */
    private double resumed(PositionPlace place, String... files) throws Exception {
        Files.copy(STORED.resolve("position-1.log"), directory.resolve("access.log"));
        Recording sent = new Recording();
        new Tail(ReadOptions.defaults(Duration.ofSeconds(1)), sent, sent.heartbeats, sent, sent.notes::add)
                .follow(
                        new LogNames(Stream.of(files)
                                .map(file -> directory + "/" + file)
                                .toList()),
                        place,
                        false,
                        OnExit.FALLBACK,
                        () -> sent.now++ > Recording.START);
        return sent.work();
    }

    @ParameterizedTest
    @ValueSource(strings = {"access.log", "*.log"})
    void format1ResumesWhereItStopped(String name) throws Exception {
        Path position = Files.copy(STORED.resolve("position-1.json"), directory.resolve("position"));

        assertThat(resumed(PositionPlace.chosen(position), name)).isEqualTo(1);
    }

    @Test
    void format1IsFoundUnderItsUsualNameByAGlobThatMatchesItsLog() throws Exception {
        String identity = directory.resolve("access.log") + "\nlas.job-arrivals\ndefault";
        Path old = directory.resolve(UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)) + ".json");
        Files.copy(STORED.resolve("position-1.json"), old);

        assertThat(resumed(PositionPlace.usual(directory, "glob", "las.job-arrivals", "default"), "*.log"))
                .isEqualTo(1);
        assertThat(old).doesNotExist();
    }

    @Test
    void format2ResumesWhereItStopped() throws Exception {
        Path position = Files.writeString(
                directory.resolve("position"),
                Files.readString(STORED.resolve("position-2.json")).replace("/var/log/web", directory.toString()));

        assertThat(resumed(PositionPlace.chosen(position), "*.log")).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "'{\"format\":3}', it has format 3",
        "'{\"format\":2}', not a position",
        "'{}', not a position",
        "'', not a position",
        "hello, not a position"
    })
    void anythingElseIsRefused(String text, String cause) throws IOException {
        try (PositionFile positions = new PositionFile(Files.writeString(directory.resolve("position"), text))) {
            assertThatThrownBy(positions::load)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(cause);
        }
    }
}
