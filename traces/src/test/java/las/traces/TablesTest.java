package las.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import las.core.BadInputException;
import las.core.Job;
import las.core.Series;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
    private static final Duration STEP = Duration.ofMinutes(10);
    private static final String CLEAN = "time,count\n2024-03-13 10:00,1.5\n2024-03-13 10:10,2000\n2024-03-13 10:20,3\n";
    private static final Series WORK =
            Series.of(Instant.parse("2024-03-13T10:00:00Z").getEpochSecond() / 600, 1.5, 2000, 3);

    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path directory;

    static Stream<String> savedOtherwise() {
        return Stream.of(
                CLEAN.strip(),
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace(',', '\t').toUpperCase(Locale.ROOT),
                "sep=;\n" + CLEAN.replace(',', ';').replace("1.5", "1,5").replace("2000", "2.000"),
                "Traffic of 2024\nExported,2024-03-14\n\n" + CLEAN.replace("\n", ",,\n,,,\n"),
                "# a note\n" + CLEAN.replace("2000", "\"2,000\"") + "time,count\n",
                CLEAN.replace("time,count\n", ""),
                CLEAN.replace("time,count", "Zeit , Anzahl").replace("2024-03-13", "13.03.2024"),
                CLEAN.replace("time,", "Date,Time,").replace("2024-03-13 ", "3/13/2024,"),
                ",ds,y\n2,2024-03-13 10:20,3\n0,2024-03-13 10:00,1.5\n1,2024-03-13 10:10,2e3\n",
                "1710324000,1.5\n1710324600,2000\n1710325200,3\n",
                "count|note|ts\n1.5|a|1710324000000\n2 000|b|1710324600000\n3|c|1710325200000\n");
    }

    @ParameterizedTest
    @MethodSource("savedOtherwise")
    void aTableSavedAnotherWayGivesTheSameWork(String text) throws IOException {
        Trace trace = read(text);

        assertThat(trace.work("default")).isEqualTo(WORK);
        assertThat(trace.skipped()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void soDoesOneInAnotherEncodingAndPacked(String encoding) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(("Trafic reçu\n" + CLEAN).getBytes(Charset.forName(encoding)));
        }

        assertThat(read(packed.toByteArray()).work("default")).isEqualTo(WORK);
        assertThatThrownBy(() -> read(Arrays.copyOf(packed.toByteArray(), packed.size() - 12)))
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5\n2000\n3\n",
                "work,note\n1.5,a\n2000,b\n3,c",
                "work\n1.5\n\n2000\n3",
                "Title\nload\n1,5\n2000\n3\n",
                "step,work\n0,1.5\n1,2000\n2,3\n",
                ",work\n0,1.5\n1,2000\n2,3"
            })
    void oneColumnOfNumbersIsOneStepARow(String text) throws IOException {
        assertThat(read(text).work("default")).isEqualTo(Series.of(0, 1.5, 2000, 3));
    }

    @Test
    void badWorkIsReportedWithItsLineAndKeepsItsStep() throws IOException {
        Trace trace = read("1\nNaN\n2\n-3\n4\nInfinity\n5\n1e400\n6\n");

        assertThat(trace.work("default")).isEqualTo(Series.of(0, 1, 0, 2, 0, 4, 0, 5, 0, 6));
        assertThat(trace.skipped()).isEqualTo(4);
        assertThat(String.join("\n", notes))
                .containsSubsequence(
                        ":2: ", "not a number", ":4: ", "negative", ":6: ", "infinite", ":8: ", "infinite");
    }

    @ParameterizedTest
    @ValueSource(strings = {"n/a\n1\n2", "#DIV/0!\n1\n2", "work\nabout 3\n1\n2", "Arbeit\nNULL\n1\n2"})
    void aBadFirstValueIsNotTakenForAHeader(String text) throws IOException {
        Trace trace = read(text);

        assertThat(trace.work("default")).isEqualTo(Series.of(1, 1, 2));
        assertThat(trace.skipped()).isEqualTo(1);
    }

    @Test
    void aQuoteThatDoesNotCloseCostsOnlyItsOwnRow() throws IOException {
        Trace trace =
                read("time,path\n2024-03-13,a\n2024-03-13,\"cut\n2024-03-13,b\n2024-03-13,\"c\"\n2024-03-13,\"cut");

        assertThat(trace.work("default").total()).isEqualTo(3);
        assertThat(String.join("\n", notes)).containsSubsequence(":3: skipped", ":6: skipped", "skipped 2.");
    }

    @Test
    void numbersThatDescribeARequestAreNotCounts() throws IOException {
        assertThat(
                        read("time,status,bytes,retries\n2024-03-13 10:00:01,200,512,0\n2024-03-13 10:00:07,404,0,2\n2024-03-13 10:00:08,404,0,1\n")
                                .work("default")
                                .total())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,count~03/04/2024,1~04/04/2024,2 | :2: \"03/04/2024\" could have the day first | --time-format",
                "time;count~2024-03-13;1.234~2024-03-14;7 | :2: the mark in \"1.234\" | --decimal",
                "time,cpu,disk~2024-03-13,1,2~2024-03-14,1,2~2024-03-15,1,2 | \"cpu\", \"disk\" | --work-field",
                "1710324000~1710324001~1710324007 | times or work | --time-field",
                "date,count~45364.5,1~45364.6,2 | spreadsheet | --time-format",
                "when,count~week 11 of 2024,1~week 12 of 2024,2 | no column of times | --time-field",
                "time,count~2024-03-13,1~2024-03-14,x~2024-03-15,y | 2 of 3 lines cannot be read | line 3",
                "time,host,jobs~2024-03-13,a,7 | too few to tell whether \"jobs\" | --work-field",
                "time,value~2024-03-13,~2024-03-14, | 2 of 2 lines cannot be read | line 2",
                "~ ~ | the file is empty | holds requests",
                "Dear diary,~today it rained. | no requests in a known format | --format"
            })
    void whatIsOpenOrBrokenIsRefusedWithTheWayOut(String text, String cause, String wayOut) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(cause, wayOut);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1970-01-01 00:00", "2099-01-01 00:00", "0001-01-01 00:00"})
    void aStrayTimeIsNamedAndLeftOut(String stray) throws IOException {
        Trace trace = read(CLEAN + stray + ",9\n");

        assertThat(trace.work("default")).isEqualTo(WORK);
        assertThat(trace.skipped()).isEqualTo(1);
        assertThat(notes).anyMatch(note -> note.contains(":5: skipped: the time " + stray.substring(0, 10)));
    }

    @Test
    void aLongRunOfMissingRowsIsDoubted() throws IOException {
        assertThat(read(CLEAN + "2024-03-13 10:50,1\n").notes()).isEmpty();
        assertThat(read(CLEAN + "2024-03-15 10:30,1\n").notes()).singleElement().satisfies(note -> {
            assertThat(note.kind()).isEqualTo(Note.Kind.DOUBT);
            assertThat(note.affects()).isEqualTo(Note.Figure.WORK);
            assertThat(note.text()).contains("no rows for 2d from 2024-03-13T10:30:00Z");
        });
    }

    @Test
    void inputPastALimitIsRefused() throws IOException {
        String json = "{\"ts\":1710324000}\n";

        assertThat(read(json + "x".repeat(9 << 20) + "\n" + json + "{\"a\":" + "[".repeat(100_000) + "\n" + json)
                        .skipped())
                .isEqualTo(2);
        assertThat(String.join("\n", notes)).containsSubsequence(":2: ", "1 MiB", ":4: ", "nested");
        assertThatThrownBy(() -> read("time,n\n1000-01-01,1\n9000-01-01,1\n"))
                .hasMessageContainingAll("limit of 10000000 steps", ":2)", ":3)");
    }

    @Test
    void aTableOfJobsKeepsTheirDeadlines() throws IOException {
        Trace steps = read("release,deadline,work\n0,4,8\n1,2,3\n1,2,1\n3,,5\n4,4,1\n");
        Trace times = read("time,deadline\n1970-01-01 00:05,1970-01-01 00:44\n1970-01-01 00:10,1h\n");

        assertThat(steps.jobs("default", 20)).containsExactly(new Job(0, 4, 8), new Job(1, 1, 4), new Job(3, 20, 5));
        assertThat(steps.skipped()).isEqualTo(1);
        assertThat(times.jobs("default", 20)).containsExactly(new Job(0, 3, 1), new Job(1, 6, 1));
    }

    private Trace read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    private Trace read(byte[] bytes) throws IOException {
        Path file = Files.write(directory.resolve("table.csv"), bytes);
        return Trace.read(List.of(file.toString()), ReadOptions.defaults(STEP), false, notes::add);
    }
}
