package las.producer.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import las.traces.read.ReadOptions;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RotatingLogTest {
    private final List<Long> seen = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private Duration skew = Duration.ZERO;
    private Path directory;
    private Path file;
    private RotatingLog log;
    private long written;

    /** Each request's work is its own number, so a lost or doubled one shows. */
    private void start(Path in) throws IOException {
        directory = in;
        file = Files.createFile(directory.resolve("access.log"));
        log = open();
        log.begin(false);
    }

    private RotatingLog open() {
        ReadOptions options = new ReadOptions(
                Duration.ofSeconds(1), ZoneOffset.UTC, null, null, null, "bytes", "key", null, null, null);
        return new RotatingLog(
                file,
                new LiveParser(options, notes::add),
                Neighbours.NONE,
                () -> Instant.now().plus(skew),
                notes::add);
    }

    static String line(long number) {
        return "192.0.2.1 - - [13/Mar/2024:10:20:30 +0000] \"GET / HTTP/1.1\" 200 " + number + "\n";
    }

    static void append(Path to, String text) throws IOException {
        Files.writeString(to, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    private void write(Path to, int lines) throws IOException {
        for (int i = 0; i < lines; i++) {
            append(to, line(++written));
        }
    }

    private void drain() throws IOException {
        while (log.poll((key, time, work, deadline, number) -> seen.add((long) work))) {
            assertThat(seen.size()).isLessThan(1_000_000);
        }
    }

    private void restart() throws IOException {
        try (PositionFile positions = new PositionFile(directory.resolve("position.json"))) {
            positions.save(Positions.of("log", log.position()));
            log.close();
            log = open();
            log.resume(positions.load().orElseThrow().logs().get("log"));
        }
    }

    /** Shifts the numbered copies up as logrotate does, and returns the name for the newest. */
    private Path makeRoom() throws IOException {
        for (int number = 40; number >= 1; number--) {
            for (String suffix : List.of("", ".gz")) {
                if (Files.exists(Path.of(file + "." + number + suffix))) {
                    Files.move(Path.of(file + "." + number + suffix), Path.of(file + "." + (number + 1) + suffix));
                }
            }
        }
        return Path.of(file + ".1");
    }

    static void pack(Path copy) throws IOException {
        Path packed = Path.of(copy + ".gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(copy, out);
        }
        Files.setLastModifiedTime(packed, Files.getLastModifiedTime(copy));
        Files.delete(copy);
    }

    @Property(tries = 300, seed = "1")
    void everyLineIsReadOnceThroughAnyRotationsAndRestarts(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        RotatingLogTest run = new RotatingLogTest();
        run.start(Files.createTempDirectory("las-test"));
        try {
            for (int action = 0; action < 25; action++) {
                run.act(random);
            }
            run.drain();

            assertThat(run.seen).doesNotHaveDuplicates().hasSize((int) run.written);
        } finally {
            run.log.close();
            Utils.delete(run.directory.toFile());
        }
    }

    private void act(SplittableRandom random) throws IOException {
        switch (random.nextInt(8)) {
            case 0 -> {
                Path copy = Files.move(file, makeRoom());
                Files.createFile(file);
                if (random.nextBoolean()) {
                    drain();
                }
                // The writer has not reopened yet.
                write(copy, random.nextInt(3));
                if (random.nextBoolean()) {
                    pack(copy);
                }
            }
            case 1 -> {
                Path copy = Files.copy(file, makeRoom());
                if (random.nextBoolean()) {
                    drain();
                }
                Files.write(file, new byte[0]);
                if (random.nextBoolean()) {
                    pack(copy);
                }
            }
            case 2 -> restart();
            case 3, 4 -> drain();
            default -> write(file, random.nextInt(30));
        }
    }

    @Test
    void aHalfWrittenLineIsWaitedFor(@TempDir Path in) throws IOException {
        start(in);
        append(file, line(1) + line(234).substring(0, line(234).length() - 2));
        drain();
        restart();
        assertThat(seen).containsExactly(1L);

        append(file, "4\n");
        drain();

        assertThat(seen).containsExactly(1L, 234L);
    }

    @Test
    void aRotatedFileIsLetGoOnceQuietAndItsLastLineCounts(@TempDir Path in) throws IOException {
        start(in);
        append(file, line(1) + line(2).strip());
        drain();
        Files.move(file, makeRoom());
        Files.createFile(file);
        drain();

        skew = RotatingLog.LINGER;
        drain();
        drain();
        skew = RotatingLog.LINGER.multipliedBy(2);
        drain();

        assertThat(seen).containsExactly(1L, 2L);
        assertThat(log.position().open()).hasSize(1);
    }

    @Test
    void aFirstRunSkipsOldLinesAndStillNumbersTheNewOnes(@TempDir Path in) throws IOException {
        start(in);
        write(file, 3);
        write(makeRoom(), 3);
        log.close();
        log = open();
        log.begin(false);
        append(file, "junk\n" + line(9));

        drain();

        assertThat(seen).containsExactly(9L);
        assertThat(notes).anyMatch(note -> note.contains("access.log:4: skipped"));
    }

    @Test
    void neitherAHoleNorADamagedCopyStopsIt(@TempDir Path in) throws IOException {
        start(in);
        Files.createFile(Path.of(file + ".9.gz"));
        write(file, 1);
        drain();
        write(file, 1);
        Files.copy(file, Path.of(file + ".1"));
        Files.write(file, new byte[3 << 20]);
        write(file, 1);

        drain();

        assertThat(seen).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aTableKeepsItsReadingThroughARotation(@TempDir Path in) throws IOException {
        start(in);
        append(file, "time;bytes\n25/03/2026 10:00;1,5\n");
        drain();
        Files.move(file, makeRoom());
        append(file, "time;bytes\n03/04/2026 10:00;2.000\n");

        drain();

        assertThat(seen).containsExactly(1L, 2000L);
    }

    @Property(tries = 30, seed = "1")
    void aSplitLineIsReadOnceWhereverARestartFalls(@ForAll long seed, @ForAll boolean docker) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        RotatingLogTest run = new RotatingLogTest();
        run.start(Files.createTempDirectory("las-test"));
        try {
            for (long number = 1000; number < 1008; number++) {
                String line = line(number).strip();
                for (int from = 0, to; from < line.length(); from = to) {
                    to = Math.min(line.length(), from + 20 + random.nextInt(60));
                    append(run.file, wrapped(docker, "stderr", "a message", true));
                    append(run.file, wrapped(docker, "stdout", line.substring(from, to), to == line.length()));
                    if (random.nextBoolean()) {
                        run.drain();
                    }
                    if (random.nextBoolean()) {
                        run.restart();
                    }
                }
                if (random.nextInt(4) == 0) {
                    Files.move(run.file, run.makeRoom());
                    Files.createFile(run.file);
                }
            }
            run.drain();

            assertThat(run.seen)
                    .containsExactlyInAnyOrderElementsOf(
                            LongStream.range(1000, 1008).boxed().toList());
        } finally {
            run.log.close();
            Utils.delete(run.directory.toFile());
        }
    }

    private static String wrapped(boolean docker, String stream, String part, boolean last) {
        return docker
                ? "{\"log\":\"%s%s\",\"stream\":\"%s\",\"time\":\"2024-03-13T10:20:30Z\"}\n"
                        .formatted(part.replace("\"", "\\\""), last ? "\\n" : "", stream)
                : "2024-03-13T10:20:30Z %s %s %s\n".formatted(stream, last ? "F" : "P", part);
    }

    @Test
    void aLineWhoseEndNeverComesCountsOnceWhenItsFileIsLetGo(@TempDir Path in) throws IOException {
        start(in);
        append(
                file,
                wrapped(false, "stdout", line(1).strip(), true) + wrapped(false, "stdout", line(2).strip(), false));
        drain();
        Files.move(file, makeRoom());
        Files.createFile(file);

        for (int round = 1; round <= 3; round++) {
            restart();
            drain();
            skew = RotatingLog.LINGER.multipliedBy(round);
            drain();
        }

        assertThat(seen).containsExactly(1L, 2L);
    }

    @Test
    void itWaitsThroughAnyNumberOfMessagesForTheFirstRequest(@TempDir Path in) throws IOException {
        start(in);
        append(file, "2024/03/13 10:00:00 [notice] 1#1: start worker process 7\n".repeat(40_000));
        drain();
        write(file, 2);

        drain();

        assertThat(seen).containsExactly(1L, 2L);
        assertThat(notes).noneMatch(note -> note.contains("skipped"));
    }

    @Test
    void linesInAnotherFormatAfterARotationAreReported(@TempDir Path in) throws IOException {
        start(in);
        write(file, 1);
        drain();
        Files.move(file, makeRoom());
        append(file, "something else\n");
        drain();
        assertThat(notes).anyMatch(note -> note.contains("access.log:1: skipped"));

        write(file, 1);
        drain();

        assertThat(seen).containsExactly(1L, 2L);
    }

    @Test
    void aRateIsRefusedAndANameThatSuggestsOneIsDoubted() {
        byte[] rate = "time,shop\n2024-03-13 10:00,5 req/s\n".getBytes(UTF_8);
        byte[] named = "time,jobs_total\n2024-03-13 10:00,5000\n".getBytes(UTF_8);
        LiveParser parsers = new LiveParser(ReadOptions.defaults(Duration.ofMinutes(1)), notes::add);

        assertThatThrownBy(() -> parsers.detect("a.csv", rate, rate.length))
                .hasMessageContainingAll("a rate", "--values count");
        assertThat(parsers.detect("b.csv", named, named.length)).isPresent();
        assertThat(notes).anyMatch(note -> note.contains("suggests a counter"));
    }

    @Test
    void aTruncationWithNoCopyIsReported(@TempDir Path in) throws IOException {
        start(in);
        write(file, 2);
        drain();
        Files.writeString(file, line(7) + line(8) + line(9));

        drain();

        assertThat(seen).containsExactly(1L, 2L, 7L, 8L, 9L);
        assertThat(notes).anyMatch(note -> note.contains("no copy of it"));
    }
}
