package las.stream;

import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import las.avro.PredictionUpdate;
import las.core.PolicyKind;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/**
 * A store that format 1 wrote, a key and a value in hex on each line. The live key "a" got 30 in a step that is scheduled,
 * and 6 in the open one. Replay 7 of it got 90, and waits for one prediction.
 */
class StoredStateTest {
    @Test
    void format1OpensWhole() throws IOException {
        Map<Bytes, byte[]> state = new HashMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/stored/lanes-1.txt"))) {
            state.put(
                    Bytes.wrap(HexFormat.of().parseHex(line, 0, line.indexOf(' '))),
                    HexFormat.of().parseHex(line.substring(line.indexOf(' ') + 1)));
        }
        Settings settings = Pipeline.settings(PolicyKind.AVR).build();
        try (Pipeline pipeline = new Pipeline(settings)) {
            pipeline.restart(settings, state);

            pipeline.runTo(52);
            pipeline.send("a", new PredictionUpdate(START, START, 10_000L, List.of(1.0), 7L));

            assertThat(pipeline.work("a")).containsExactly(12.0, 12.0, 2.0, 0.0, 30.0, 30.0, 30.0);
        }
    }
}
