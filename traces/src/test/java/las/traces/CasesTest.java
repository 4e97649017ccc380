package las.traces;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.traces.read.Note;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CasesTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource("las.traces.Case#all")
    void eachInputHasItsRightReading(Case given) throws IOException {
        Map<String, String> expected = given.expected();
        Reader reader = given.reader(directory);
        if (expected.containsKey("error")) {
            assertThatThrownBy(() -> reader.read(given.input()), given.title())
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(expected.get("error"));
            return;
        }

        Trace trace = reader.read(given.input());

        String context = given + " " + reader.log;
        assertThat(Reader.summary(trace)).as(context).isEqualTo(expected.get("work"));
        assertThat(trace.skipped()).as(context).hasToString(expected.getOrDefault("skipped", "0"));
        assertThat(texts(trace, Note.Kind.ASSUMPTION)).as(context).contains(expected.getOrDefault("assumption", ""));
        assertThat(texts(trace, Note.Kind.DOUBT)).as(context).contains(expected.getOrDefault("doubt", ""));
        assertThat(texts(trace, Note.Kind.DOUBT).isEmpty()).as(context).isNotEqualTo(expected.containsKey("doubt"));
    }

    private static String texts(Trace trace, Note.Kind kind) {
        return trace.notes().stream()
                .filter(note -> note.kind() == kind)
                .map(Note::text)
                .collect(Collectors.joining("\n"));
    }
}
