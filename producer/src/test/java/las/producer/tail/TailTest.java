package las.producer.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.ZoneOffset.UTC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import las.producer.OnExit;
import las.producer.Pipe;
import las.producer.Recording;
import las.producer.Recording.Beat;
import las.traces.read.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each poll takes a second of the test's clock. */
class TailTest {
    private static final String LINE = "192.0.2.1 - - [13/Mar/2024:10:00:00 +0000] \"GET / HTTP/1.1\" 200 1\n";

    private interface BeforePoll {
        void run(int poll) throws IOException;
    }

    private final Recording sent = new Recording();
    private final Tail tail =
            new Tail(ReadOptions.defaults(Duration.ofSeconds(1)), sent, sent.heartbeats, sent, sent.notes::add);

    @TempDir
    Path directory;

    private BooleanSupplier stopAfter(int polls, BeforePoll script) {
        return () -> {
            sent.now += 1000;
            int poll = (int) (sent.now - Recording.START) / 1000;
            try {
                script.run(poll);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return poll > polls;
        };
    }

    private static long poll(Beat beat) {
        return (beat.sentMillis() - Recording.START) / 1000;
    }

    private void follow(InputStream in, BooleanSupplier stop) throws InterruptedException {
        try (Pipe pipe = new Pipe(() -> in)) {
            tail.follow(pipe, directory.resolve("position"), OnExit.DRAIN, OnExit.FALLBACK, stop);
        }
    }

    @Test
    void aQuietLogBeatsAndOneThatIsGoneDoesNot() throws Exception {
        Path log = Files.createFile(directory.resolve("access.log"));

        tail.follow(
                new LogNames(List.of(log.toString())),
                PositionPlace.chosen(directory.resolve("position")),
                false,
                OnExit.FALLBACK,
                stopAfter(7, poll -> {
                    if (poll == 3) {
                        Files.delete(log);
                    } else if (poll == 7) {
                        Files.createFile(log);
                    }
                }));

        assertThat(sent.beats).map(TailTest::poll).containsExactly(1L, 2L, 3L, 7L);
        assertThat(sent.beats)
                .allMatch(beat -> beat.lease() == 6000 && beat.key().equals("default"));
        assertThat(String.join("\n", sent.notes)).containsSubsequence("it is gone", "heartbeats again", "fallback");
    }

    @Test
    void aLogThatGrowsWithNoRequestsStopsBeatingUntilOneComes() throws Exception {
        Path log = Files.writeString(directory.resolve("access.log"), LINE);

        tail.follow(
                new LogNames(List.of(log.toString())),
                PositionPlace.chosen(directory.resolve("position")),
                true,
                OnExit.FALLBACK,
                stopAfter(
                        30,
                        poll -> Files.writeString(
                                log, poll == 1 || poll == 30 ? LINE : "another format\n", StandardOpenOption.APPEND)));

        assertThat(sent.beats).map(TailTest::poll).contains(20L, 30L).noneMatch(poll -> poll > 20 && poll < 30);
    }

    @Test
    void withKeysFromAPatternTheDefaultKeyGetsNoHeartbeatAndARestartKeepsTheOthersAlive() throws Exception {
        Path log = Files.writeString(directory.resolve("worker.log"), "2024-03-13T10:00:00Z queue=mail done\n");
        ReadOptions options = new ReadOptions(
                Duration.ofSeconds(1),
                UTC,
                null,
                null,
                null,
                null,
                "default",
                null,
                null,
                null,
                null,
                "queue=(?<key>\\w+)");

        for (int lastPoll : List.of(3, 7)) {
            new Tail(options, sent, sent.heartbeats, sent, sent.notes::add)
                    .follow(
                            new LogNames(List.of(log.toString())),
                            PositionPlace.chosen(directory.resolve("position")),
                            true,
                            OnExit.FALLBACK,
                            stopAfter(lastPoll, poll -> {}));
        }

        assertThat(sent.beats).allMatch(beat -> beat.key().equals("mail") && beat.lease() == 6000);
        assertThat(sent.beats).map(TailTest::poll).containsExactly(1L, 2L, 3L, 5L, 6L, 7L);
    }

    @Test
    void aQuietPipeBeatsAndAStopLeavesItSilent() throws Exception {
        try (PipedOutputStream writer = new PipedOutputStream()) {
            follow(new PipedInputStream(writer), stopAfter(3, poll -> {}));
        }

        assertThat(sent.beats).map(Beat::lease).containsExactly(6000L, 6000L, 6000L);
    }

    @Test
    void theEndOfAPipeDrainsAndLeavesNoFile() throws Exception {
        follow(new ByteArrayInputStream(LINE.repeat(3).getBytes(UTF_8)), () -> false);

        assertThat(sent.work()).isEqualTo(3);
        assertThat(sent.lastBeat().lease()).isZero();
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void soDoesThatOfAnEmptyOneWhichIsStillAnError() {
        assertThatThrownBy(() -> follow(InputStream.nullInputStream(), () -> false))
                .hasMessageContaining("empty");

        assertThat(sent.lastBeat().lease()).isZero();
    }
}
