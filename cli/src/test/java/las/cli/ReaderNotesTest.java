package las.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reader's notes reach every report, each beside the figure that it affects. */
class ReaderNotesTest {
    @TempDir
    Path directory;

    @Test
    void eachNoteStandsBesideItsFigure() throws IOException {
        // Hourly rows with two days missing, at offsets of unknown unit, and with a key that is not UTF-8.
        String rows = IntStream.range(0, 200)
                .filter(hour -> hour < 60 || hour >= 108)
                .mapToObj(hour -> "%d,café,%d\n%d,b,6\n".formatted(hour * 3600, 60 + hour % 7, hour * 3600))
                .collect(Collectors.joining());
        Path table = Files.write(
                directory.resolve("table.csv"), ("time,pool,count\n" + rows).getBytes(StandardCharsets.ISO_8859_1));
        Path page = directory.resolve("page.html");
        List<Object> backtest = List.of("backtest", table, "--key-field", "pool");

        Map<String, JsonNode> notes = Las.run(backtest, "--json", "--report", page)
                .json()
                .get("notes")
                .valueStream()
                .collect(Collectors.toMap(note -> note.get("affects").asText(), note -> note));

        assertThat(notes).containsOnlyKeys("work", "times", "keys", "peak");
        assertThat(notes.get("peak").get("kind").asText()).isEqualTo("assumption");
        assertThat(notes.get("work").get("kind").asText()).isEqualTo("doubt");
        assertThat(notes.toString()).doesNotContain(directory.toString());
        for (String report :
                List.of(Las.run(backtest).out(), Files.readString(page).replaceFirst("(?s).*<body", ""))) {
            assertThat(report)
                    .containsSubsequence(
                            "peak",
                            "Bursts inside a row cannot be seen",
                            "asap",
                            "units of work",
                            "epoch-ms",
                            "no rows for 2d",
                            "café",
                            "Windows-1252");
        }
    }
}
