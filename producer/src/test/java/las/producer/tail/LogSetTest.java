package las.producer.tail;

import static las.producer.tail.RotatingLogTest.append;
import static las.producer.tail.RotatingLogTest.line;
import static las.producer.tail.RotatingLogTest.pack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Line n has work n², so the sum is wrong if any is lost or doubled. The files' times follow the test's clock. */
class LogSetTest {
    private static final ReadOptions OPTIONS =
            new ReadOptions(Duration.ofSeconds(1), ZoneOffset.UTC, null, null, null, "bytes", "key", null, null, null);

    private final List<String> notes = new ArrayList<>();
    private long now = Instant.parse("2024-03-13T12:00:00Z").toEpochMilli();
    private long lines;
    private double written;
    private double read;
    private Path logs;
    private LogSet set;
    private PositionFile positions;

    @TempDir
    Path directory;

    @BeforeEach
    void newDirectory() throws IOException {
        logs = Files.createTempDirectory(directory, "logs");
    }

    /** Starts as {@link Tail} does, with the usual position file. */
    private void start(String... given) throws IOException {
        stop();
        LogNames names =
                new LogNames(Stream.of(given).map(name -> logs + "/" + name).toList());
        PositionPlace place =
                PositionPlace.usual(Path.of(logs + "-positions"), names.all().toString(), "topic", "key");
        positions = new PositionFile(place.file());
        set = new LogSet(names, place, OPTIONS, () -> Instant.ofEpochMilli(now), notes::add);
        try (EarlierRuns earlier = new EarlierRuns(names)) {
            Optional<Positions> stored = earlier.merge(positions.load(), place);
            if (stored.isPresent()) {
                set.resume(stored.get(), false);
            } else {
                set.begin(false);
            }
            positions.save(set.positions());
            earlier.removeTakenOver();
        }
    }

    @AfterEach
    void stop() throws IOException {
        if (set != null) {
            positions.save(set.positions());
            set.close();
            positions.close();
            set = null;
        }
        now += 1000;
    }

    private void poll(int times, long millisEach) throws IOException {
        for (int i = 0; i < times; i++) {
            now += millisEach;
            Batch batch = new Batch();
            while (set.poll(batch)) {
                assertThat(batch.requests()).isLessThan(1_000_000);
            }
            batch.drain((key, arrival) -> read += arrival.getWork());
        }
    }

    private void assertAllRead() throws IOException {
        poll(12, 5000);
        assertThat(read).as("%s", notes).isEqualTo(written);
    }

    private Path touch(Path file) throws IOException {
        return Files.setLastModifiedTime(file, FileTime.fromMillis(now += 50));
    }

    private Path write(String name, int count) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            lines++;
            written += (double) (lines * lines);
            text.append(line(lines * lines));
        }
        return put(name, text.toString());
    }

    private Path put(String name, String text) throws IOException {
        Files.createDirectories(logs.resolve(name).getParent());
        append(logs.resolve(name), text);
        return touch(logs.resolve(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"%s.log.%d", "%s.%d.log", "%s-%d.log", "%s.log.bak%d"})
    void everyLineIsReadOnceWhateverTheCopiesAreCalled(String copies) throws IOException {
        for (int seed = 0; seed < Integer.getInteger("seeds", 15); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            stop();
            newDirectory();
            notes.clear();
            notes.add("seed " + seed);
            start("*.log*");
            for (int action = 0; action < 30; action++) {
                act(random, copies, "abc".substring(0, 1 + random.nextInt(3)));
            }
            assertAllRead();
        }
    }

    private void act(SplittableRandom random, String copies, String stem) throws IOException {
        Path log = logs.resolve(stem + ".log");
        IntFunction<Path> copy = number -> logs.resolve(copies.formatted(stem, number));
        int action = random.nextInt(9);
        if (action < 2 && Files.exists(log)) {
            for (int number = 30; number > 0; number--) {
                for (String packing : List.of("", ".gz")) {
                    if (Files.exists(Path.of(copy.apply(number) + packing))) {
                        Files.move(Path.of(copy.apply(number) + packing), Path.of(copy.apply(number + 1) + packing));
                    }
                }
            }
            if (action == 0) {
                Files.move(log, copy.apply(1));
                write(log.toString(), 0);
                poll(random.nextInt(2), 500);
                write(copy.apply(1).toString(), random.nextInt(3));
            } else {
                touch(Files.copy(log, copy.apply(1)));
                poll(random.nextInt(2), 500);
                touch(Files.write(log, new byte[0]));
            }
            if (random.nextBoolean() && CopyNames.isCopyOf(log, copy.apply(1))) {
                pack(copy.apply(1));
            }
        } else if (action == 2) {
            start("*.log*");
        } else if (action < 5) {
            poll(1 + random.nextInt(3), random.nextInt(4) == 0 ? 20_000 : 500);
        } else {
            write(log.toString(), random.nextInt(30));
        }
    }

    @Test
    void aFirstRunSkipsWhatIsThereAndLaterFilesAreReadWhole() throws IOException {
        write("old/0.log", 5);
        pack(write("old/0.log.1", 5));
        pack(write("older/0.log", 5));
        written = 0;
        start("**/*.log*");
        write("old/0.log", 2);
        write("top.log", 2);
        write("new/deep/0.log", 2);
        put(".hidden.log", line(7));
        assertAllRead();

        stop();
        write("while-stopped/0.log.20240313-120000", 2);
        write("while-stopped/0.log", 2);
        pack(write("packed-since/0.log", 2));
        pack(write("top.log", 2));
        start("**/*.log*");

        assertAllRead();
    }

    @Test
    void aShellsExpansionMayDifferAtEachStart() throws IOException {
        write("a.log", 0);
        put("week-old.log", line(5).replace("13/Mar", "06/Mar"));
        start("a.log");
        write("a.log", 3);
        assertAllRead();
        stop();
        write("a.log", 3);
        Files.move(logs.resolve("a.log"), logs.resolve("a.log.1"));
        write("a.log", 3);
        write("b.log", 3);
        put("week-old.log", line(6));

        start("a.log", "a.log.1", "b.log", "week-old.log");
        assertAllRead();
        Files.delete(logs.resolve("a.log"));
        Files.delete(logs.resolve("week-old.log"));
        write("b.log", 3);
        start("b.log");

        assertAllRead();
        assertThat(notes).anyMatch(note -> note.contains("week-old.log: not followed before"));
        try (Stream<Path> files = Files.list(Path.of(logs + "-positions"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".json"))).hasSize(1);
        }
    }

    @Test
    void aLogThatARunningTailHasIsRefused() throws IOException {
        write("a.log", 0);
        start("*.log");
        LogNames names = new LogNames(List.of(logs + "/a.log"));

        assertThatThrownBy(() -> new EarlierRuns(names)
                        .merge(
                                Optional.empty(),
                                PositionPlace.usual(Path.of(logs + "-positions"), "a", "topic", "key")))
                .hasMessageContaining("another `las tail`");
    }

    @Test
    void aLinkToAFileThatMatchesTooIsOneLog() throws IOException {
        Path link = Files.createSymbolicLink(logs.resolve("current.log"), write("monday.log", 0));
        start("*.log");
        for (String day : List.of("aday.log", "zday.log", "friday.log")) {
            write("current.log", 3);
            poll(2, 500);
            write("current.log", 3);
            Files.delete(link);
            Files.createSymbolicLink(link, write(day, 3));
            poll(2, 500);
            start("*.log");
        }

        assertAllRead();
    }

    @Test
    void unrelatedLogsWithTheSameLinesBothCountAndABackupDoesNot() throws IOException {
        start("*");
        put("web1.log", line(5).repeat(50));
        put("web2.log", line(5).repeat(50));
        written = 500;
        assertAllRead();

        touch(Files.copy(logs.resolve("web1.log"), logs.resolve("web1.log.bak")));
        write("web1.log", 2);

        assertAllRead();
        assertThat(notes).anyMatch(note -> note.contains("web1.log.bak: it is a copy"));
    }

    @Test
    void eachLogHasItsOwnFormatAndOneThatIsNoLogStopsNoOther() throws IOException {
        start("*");
        put("a.json", "{\"time\": \"2024-03-13T10:00:00Z\", \"bytes\": 5}\n");
        put("b.csv", "time,bytes\n2024-03-13 10:00:00,7\n");
        put("c.txt", "no request\n".repeat(5000));
        written = 12;
        write("d.log", 2);

        assertAllRead();
        assertThat(set.blindness()).isEmpty();
        assertThat(notes).filteredOn(note -> note.contains("c.txt")).hasSize(1);
    }

    @Test
    void logsThatVanishAreReadToTheirEndAndForgotten() throws IOException {
        start("*.log");
        for (int i = 0; i < LogSet.GONE_KEPT + 50; i++) {
            write("pod" + i + ".log", 1);
        }
        poll(2, 500);
        for (int i = 0; i < LogSet.GONE_KEPT + 50; i++) {
            Files.delete(write("pod" + i + ".log", 1));
        }

        assertAllRead();
        assertThat(set.positions().logs()).hasSize(LogSet.GONE_KEPT);
        assertThat(set.blindness()).isEmpty();
        assertThat(notes).hasSizeLessThan(5);
    }

    @Test
    void aDirectoryThatIsAwayStopsTheHeartbeatsAndComesBackWithNothingDoubled() throws IOException {
        start("*.log");
        write("a.log", 3);
        assertAllRead();
        Path away = Files.move(logs, directory.resolve("away"));
        assertAllRead();
        assertThat(set.blindness()).isPresent();

        Files.move(away, logs);
        write("a.log", 3);

        assertAllRead();
        assertThat(set.blindness()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRefusedFileIsLetGoOnceItIsRotatedOrRemoved(boolean thereAtTheStart) throws IOException {
        String junk = "no request\n".repeat(5000);
        if (thereAtTheStart) {
            put("a.log", junk);
        }
        start("*.log");
        put("a.log", junk);
        put("b.log", junk);
        assertAllRead();

        Files.move(logs.resolve("a.log"), logs.resolve("a.log.1"));
        write("a.log", 3);
        Files.delete(logs.resolve("b.log"));
        assertAllRead();

        assertThat(set.positions().logs().values().stream().flatMap(position -> position.open().stream()))
                .hasSize(1);
    }

    @Test
    void aLinkDoesNotReadAgainTheCopiesThatAreNoLongerRemembered() throws IOException {
        Files.createSymbolicLink(logs.resolve("current.log"), write("a.log", 0));
        start("*.log");
        for (int day = 1; day <= 20; day++) {
            write("a.log", 3);
            poll(2, 5000);
            Files.move(logs.resolve("a.log"), logs.resolve("a.log." + day));
            write("a.log", 0);
            assertAllRead();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void manyCopiesOfALogThatIsEmptyOrAbsentAreReadOnce(boolean absent) throws IOException {
        write("a-ssl.log", 0);
        write("a.log", 0);
        start("*.log");
        stop();
        for (int hour = 1; hour <= 20; hour++) {
            write("a.log." + hour, 3);
        }
        if (absent) {
            Files.delete(logs.resolve("a.log"));
        }

        start("*.log");

        poll(30, 500);
        assertAllRead();
        assertAllRead();
    }

    @Test
    void logsThatAreGoneDoNotCountTowardsTheLimitOfARestart() throws IOException {
        start("*.log");
        stop();
        Map<String, Position> gone = new HashMap<>();
        for (int i = 0; i < LogSet.MAX_LOGS; i++) {
            gone.put(logs + "/pod" + i + ".log", Position.absentAt(now));
        }
        positions.save(new Positions(Positions.FORMAT, "topic\nkey", now, List.of(logs + "/*.log"), gone));
        write("new.log", 3);

        start("*.log");

        assertThat(set.positions().logs()).containsKey(logs + "/new.log");
    }

    @Test
    void aLogThatIsNamedLikeACopyStopsTheHeartbeatsWhileItGrows() throws IOException {
        write("app.log", 3);
        start("*.log");
        for (int i = 0; i < 3; i++) {
            write("app-2024-03-13.log", 3);
            poll(1, 5000);
        }

        assertThat(set.blindness().map(Blindness::cause).orElse("")).contains("app-2024-03-13.log", "app.log");
        poll(13, 5000);
        assertThat(set.blindness()).isEmpty();
    }

    @Test
    void aCopyThatIsBeingMadeOrStillWrittenStopsNoHeartbeats() throws IOException {
        start("*");
        write("a.log", 100);
        write("b.log", 3);
        poll(2, 5000);
        Files.move(logs.resolve("b.log"), logs.resolve("b.log.1"));
        write("b.log", 3);
        String whole = Files.readString(logs.resolve("a.log"));
        for (int part = 0; part < 10; part++) {
            put("a.log.1", whole.substring(part * 200, (part + 1) * 200));
            write("b.log.1", 1);
            poll(1, 5000);
            assertThat(set.blindness()).isEmpty();
        }
        assertAllRead();
    }

    @Test
    void mistakesInTheNamesAreRefused() {
        assertThatThrownBy(() -> new LogNames(List.of(logs + "/none/*.log")).check())
                .hasMessageContaining("none is not a directory");
        assertThatThrownBy(() -> new LogNames(List.of(logs + "/[a.log"))).hasMessageContaining("not a glob");
        assertThatThrownBy(() -> new LogNames(List.of(logs.toString()))).hasMessageContaining("*.log'");
        assertThatThrownBy(() -> new LogNames(List.of("-", "a.log"))).hasMessageContaining("standard input");
    }
}
