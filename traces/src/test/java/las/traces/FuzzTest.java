package las.traces;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import las.core.BadInputException;
import las.traces.parse.LogFile;
import las.traces.parse.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Damages the made-up inputs at random. Any outcome will do but a crash, a hang, or a line that goes missing. */
class FuzzTest {
    private static final int TRIES = Integer.getInteger("fuzz.tries", 12);
    private static final List<String> PIECES = List.of(
            "\"",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "\\",
            "{",
            "}",
            "[",
            "]",
            ":",
            "=",
            "-",
            ".",
            "0",
            "9",
            "99999999999999999999",
            "1e400",
            "NaN",
            "null",
            "K",
            "é",
            "\u0000",
            "\uFEFF",
            " P ",
            "[".repeat(100));

    @TempDir
    Path directory;

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void damagedInputIsReadOrRefusedInOneLine() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        int read = 0;
        for (Case given : Case.all()) {
            for (int i = 0; i < TRIES; i++) {
                String text = damage(given.input(), random);
                try {
                    check(given, text);
                    read++;
                } catch (BadInputException e) {
                    assertThat(e.getMessage())
                            .as(text)
                            .doesNotContainPattern("\\p{Cc}")
                            .endsWith(".");
                } catch (RuntimeException | StackOverflowError e) {
                    throw new AssertionError(given + ":\n" + text, e);
                }
            }
        }
        assertThat(read).isGreaterThan(Case.all().size() * TRIES / 3);
    }

    private void check(Case given, String text) throws IOException {
        Path file = Files.writeString(directory.resolve("input"), text);
        Reading reading = LogFile.read(
                file.toString(),
                given.reader(directory).options(),
                (key, time, work, deadline, line) ->
                        assertThat(Double.isNaN(work) || work < 0).as(text).isFalse(),
                warning -> {});
        reading.notes().forEach(note -> assertThat(note.text()).doesNotContainPattern("\\p{Cc}"));

        // Headers, parts of lines and documents have no one-to-one tie between lines and requests.
        if (reading.description().matches("common|alb|elb|envoy|haproxy|logfmt|brightkite|text(; by --pattern)?")
                && text.contains("\n")
                && !text.matches("(?s)\\W*[\\[{].*")) {
            long lines = Stream.of(text.split("\n", -1))
                    .filter(line ->
                            line.replaceFirst("^\\x00*\uFEFF", "").chars().anyMatch(c -> c > ' '))
                    .count();
            assertThat(reading.read() + reading.skipped() + reading.messages())
                    .as(text)
                    .isEqualTo(lines);
        }
    }

    private static String damage(String input, SplittableRandom random) {
        StringBuilder text = new StringBuilder(input);
        for (int count = 1 + random.nextInt(3); count > 0 && text.length() > 1; count--) {
            int at = random.nextInt(text.length());
            int to = Math.min(text.length(), at + 1 + random.nextInt(random.nextBoolean() ? 3 : 60));
            switch (random.nextInt(5)) {
                case 0 -> text.delete(at, to);
                case 1 -> text.insert(at, text.substring(at, to));
                case 2 -> text.setLength(Math.max(at, text.length() / 2));
                case 3 -> text.replace(at, at + 1, PIECES.get(random.nextInt(PIECES.size())));
                default -> text.insert(at, PIECES.get(random.nextInt(PIECES.size())));
            }
        }
        return text.toString();
    }
}
