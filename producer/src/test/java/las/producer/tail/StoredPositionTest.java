package las.producer.tail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import las.core.BadInputException;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredPositionTest {
    @TempDir
    Path directory;

    /** Format 1 wrote this position after the first of the log's two lines. */
    @Test
    void format1ResumesWhereItStopped() throws IOException {
        Path stored = Path.of("src/test/resources/stored");
        Path log = Files.copy(stored.resolve("position-1.log"), directory.resolve("access.log"));
        List<Long> lines = new ArrayList<>();
        try (PositionFile positions =
                        new PositionFile(Files.copy(stored.resolve("position-1.json"), directory.resolve("position")));
                RotatingLog reader = new RotatingLog(
                        log, ReadOptions.defaults(Duration.ofSeconds(1)), Clock.systemUTC(), note -> {})) {
            reader.resume(positions.load().orElseThrow());

            reader.poll((key, time, work, deadline, line) -> lines.add(line));
        }

        assertThat(lines).containsExactly(2L);
    }

    @ParameterizedTest
    @CsvSource({
        "'{\"format\":2}', it has format 2",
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
