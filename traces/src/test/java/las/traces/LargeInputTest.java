package las.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import las.core.Series;
import las.traces.read.Packing;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Input that is too long or too binary to stand among the cases. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LargeInputTest {
    private static final String REQUEST = "192.0.2.1 - - [13/Mar/2024:10:00:30 +0000] \"GET / HTTP/1.1\" 200 5\n";
    private static final String CRI = "2024-03-13T10:00:30.1Z stdout ";

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(Packing.class)
    void packedStreamsAreReadToTheLastAndACutOneIsRefused(Packing packing) throws IOException {
        byte[] one = pack(
                packing,
                (REQUEST + "x".repeat(packing == Packing.BZIP2 ? 9 : 2 << 20) + "\n" + REQUEST).getBytes(UTF_8));
        byte[] two = ByteBuffer.allocate(2 * one.length).put(one).put(one).array();

        Trace trace = reader("").read(pack(Packing.GZIP, two));

        assertThat(Reader.summary(trace)).isEqualTo("10:00 4");
        assertThat(trace.skipped()).isEqualTo(2);
        assertThatThrownBy(() -> reader("").read(Arrays.copyOf(two, two.length - 12)))
                .hasMessageContaining(packing.name().toLowerCase(Locale.ROOT) + " data is cut short");
    }

    private static byte[] pack(Packing packing, byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = switch (packing) {
            case GZIP -> new GZIPOutputStream(packed);
            case ZSTD -> new ZstdOutputStream(packed);
            case BZIP2 -> new BZip2CompressorOutputStream(packed);
            case XZ -> new XZOutputStream(packed, new LZMA2Options(0));
        }) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    @Test
    void theLimitsHoldAfterUnwrapping() throws IOException {
        String json = CRI + "F {\"ts\":1710324030}\n";
        String joined = (CRI + "P " + "x".repeat(16_000) + "\n").repeat(70) + CRI + "F x\n";
        Reader reader = reader("");

        Trace trace = reader.read(json + joined + json + CRI + "F {\"a\":" + "[".repeat(1000) + "\n" + json);

        assertThat(Reader.summary(trace)).isEqualTo("10:00 3");
        assertThat(String.join("\n", reader.log)).containsSubsequence(":2: ", "1 MiB", ":74: ", "nested");
    }

    @Test
    void aDocumentMayBeLongerThanALineButItsRecordsMayNot() throws IOException {
        String record = "{\"ts\":1710324030,\"a\":\"%s\"}";

        Trace trace = reader("")
                .read("[" + (record.formatted("x".repeat(1000)) + ",").repeat(5000)
                        + record.formatted("x".repeat(1 << 20)) + "]");

        assertThat(Reader.summary(trace)).isEqualTo("10:00 5000");
        assertThat(trace.skipped()).isEqualTo(1);
        assertThatThrownBy(() -> reader("").read("[" + record.formatted("x".repeat(17 << 20)) + "]"))
                .hasMessageContaining("16 MiB");
        assertThatThrownBy(() -> reader("").read("[{\"a\":" + "[".repeat(100_000)))
                .hasMessageContaining("nested");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "I0313 09:00:00.000100       7 store.go:1] \"Synced\" |",
                "{\"level\":\"info\",\"msg\":\"Synced\",\"time\":\"2024-03-13T09:00:00Z\"} | {\"level\":\"info\",\"time\":\"2024-03-13T10:00:30Z\",\"method\":\"GET\",\"status\":200}",
                "2024-03-13 09:00:00,123 INFO synced | 2024-03-13 10:00:30,123 INFO GET /a"
            })
    void megabytesOfMessagesBeforeTheFirstRequestAreNotCounted(String message, String request) throws IOException {
        String padded = message.replace("ynced", "ynced" + " on and on".repeat(50)) + "\n";

        Trace trace = reader("").read(padded.repeat(9000) + (request == null ? REQUEST : request));

        assertThat(Reader.summary(trace)).isEqualTo("10:00 1");
        assertThat(trace.skipped()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", " ", "1 ", "a=", "\\\"", "\" ", "[", "1, ", "GET ", "Mar 1 "})
    void aLongLineOfOnePieceIsNoTrap(String piece) throws IOException {
        String trap = piece.repeat(300_000 / piece.length());

        Trace trace = reader("work-field duration")
                .read(REQUEST.replace("\n", " 0.5\n").repeat(30) + trap + "x\n" + "a=\"" + trap + "\n"
                        + REQUEST.replace("\n", " 0 \"" + trap + "\n") + REQUEST.replace("\n", " 0 " + trap + "\n"));

        assertThat(Reader.summary(trace)).isEqualTo("10:00 15");
    }

    @Test
    void aPatternThatWouldBacktrackForEverEnds() throws IOException {
        Trace trace = reader("pattern ^(?<time>\\d+)(a+)+(.*a){12}$")
                .read("1710324030" + "a".repeat(20) + "\n1710324030" + "a".repeat(50_000) + "!\n");

        assertThat(Reader.summary(trace)).isEqualTo("10:00 1");
        assertThat(trace.skipped()).isEqualTo(1);
    }

    @Test
    void countsAreSharedOutAcrossBatches() throws IOException {
        StringBuilder table = new StringBuilder("time,count\n");
        for (long row = 0; row < 501_002; row++) {
            table.append(Reader.START.getEpochSecond() + 3 * row).append(",6\n");
        }

        assertThat(DoubleStream.of(reader("step 2s")
                                .read(table.toString())
                                .work("default")
                                .toArray())
                        .distinct())
                .containsExactly(4.0);
    }

    @Test
    void aLongUnevenRiseIsARunningTotalAndARampIsNot() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder table = new StringBuilder("time,uneven,ramp\n");
        long total = 0;
        for (long row = 0; row < 200; row++) {
            total += row == 0 ? 0 : 1 + random.nextInt(500);
            table.append(Reader.START.getEpochSecond() + 600 * row).append(",%d,%d\n".formatted(9000 + total, row));
        }

        assertThat(reader("work-field uneven")
                        .read(table.toString())
                        .work("default")
                        .total())
                .isEqualTo((double) total);
        assertThat(reader("work-field ramp")
                        .read(table.toString())
                        .work("default")
                        .total())
                .isEqualTo(199.0 * 100);
    }

    @Test
    void aColumnThatStartsLateIsStillASeries() throws IOException {
        String rows = LongStream.range(0, 300)
                .mapToObj(row -> Reader.START.getEpochSecond() + 600 * row + (row < 250 ? ",\n" : ",5\n"))
                .collect(Collectors.joining());

        assertThat(reader("").read("Time,shop\n" + rows).work("default").total())
                .isEqualTo(250);
    }

    @Test
    void aLogWithNoYearIsFromTheLastTwelveMonths() throws IOException {
        ZonedDateTime then = ZonedDateTime.now(ZoneOffset.UTC).minusDays(300);

        Trace trace = reader("step 1s")
                .read(then.format(DateTimeFormatter.ofPattern("MMM ppd HH:mm:ss", Locale.ENGLISH))
                        + " edge worker[7]: job done\n");

        assertThat(trace.firstStep()).isEqualTo(then.toEpochSecond());
        assertThat(trace.notes()).anyMatch(note -> note.text().contains("no year"));
    }

    @Test
    void aSeriesGivesTheSameStepsHoweverItIsWritten() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            int seconds = 60 * (1 + random.nextInt(90));
            long start = Reader.START.getEpochSecond() + random.nextInt(600);
            List<String> rows = new ArrayList<>();
            double[] steps = new double[200];
            long total = 1000;
            for (int row = 0; row < 20; row++) {
                int rate = random.nextInt(50);
                long time = start + (long) row * seconds;
                rows.add(time + "," + rate * seconds + "," + rate + "," + total);
                total += (long) rate * seconds;
                // Rows that divide the step stay whole, in the step where they start.
                for (long at = time; at < time + seconds; at++) {
                    steps[(int) (((600 % seconds == 0 ? time : at) - Reader.START.getEpochSecond()) / 600)] += rate;
                }
            }
            rows.add(start + 20L * seconds + ",,," + total);
            Collections.shuffle(rows, new Random(trial));
            for (String kind : List.of("count", "rate", "counter")) {
                Series work = reader("work-field " + kind + " values " + kind)
                        .read("time,count,rate,counter\n" + String.join("\n", rows))
                        .work("default");
                long first = Reader.START.getEpochSecond() / 600;
                assertThat(LongStream.range(first, first + steps.length)
                                .mapToDouble(work::at)
                                .toArray())
                        .as("%s every %d s", kind, seconds)
                        .containsExactly(steps, within(1e-6));
            }
        }
    }

    private Reader reader(String options) {
        return new Reader(directory, options);
    }
}
