package las.producer.watch.lines;

import static java.nio.charset.StandardCharsets.UTF_8;
import static las.producer.Recording.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import las.producer.Pipe;
import las.producer.Problems;
import las.producer.Recording;
import las.producer.Recording.Beat;
import las.producer.watch.Reporter;
import las.traces.text.Unreadable;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineWatchTest {
    private static final int LINES = 120;

    private Recording sent = new Recording();
    private LineWatch watch = watch(null);

    private LineWatch watch(Duration silence) {
        return new LineWatch(
                "usual", silence, new Reporter(sent, sent.heartbeats), sent, new Problems(sent.notes::add, sent));
    }

    /** Apostrophes stand for quotes. */
    private void feed(long gapMillis, String... lines) throws Unreadable {
        for (String line : lines) {
            sent.now += gapMillis;
            watch.add(line.replace('\'', '"'));
            watch.flush();
        }
    }

    private record Delivery(int line, double at) {}

    /** A fifth of the lines is lost and a fifth doubled, and each is up to {@code lateness} lines late. */
    private static List<Integer> deliveries(Random random, int lateness) {
        List<Delivery> deliveries = new ArrayList<>(List.of(new Delivery(0, -1), new Delivery(LINES - 1, LINES - 1)));
        for (int line = 0; line < LINES; line++) {
            for (int copies = List.of(0, 1, 1, 1, 2).get(random.nextInt(5)); copies > 0; copies--) {
                deliveries.add(new Delivery(line, line + lateness * random.nextDouble()));
            }
        }
        return deliveries.stream()
                .sorted(Comparator.comparing(Delivery::at))
                .map(Delivery::line)
                .toList();
    }

    /** A line's depth is its number, so the reports show which lines were taken for fresh. */
    private void deliver(List<Integer> order, double[] totals, boolean timed, long gapMillis) throws Unreadable {
        sent = new Recording();
        watch = watch(null);
        for (int line : order) {
            String time = timed ? ", 'time': " + (START - LINES + line) : "";
            feed(gapMillis, "{'arrived': " + totals[line] + ", 'depth': " + line + time + "}");
        }
        watch.finish();
    }

    @Property(tries = 300, seed = "1")
    void lostDoubledAndShuffledLinesNeitherInventNorLoseWork(@ForAll long seed, @ForAll boolean timed)
            throws Unreadable {
        Random random = new Random(seed);
        double[] totals = new double[LINES];
        totals[0] = random.nextBoolean() ? 0 : random.nextInt(1_000_000);
        for (int line = 1; line < LINES; line++) {
            totals[line] = totals[line - 1] + 1 + random.nextInt(random.nextInt(10) == 0 ? 5000 : 100);
        }

        deliver(deliveries(random, timed ? 60 : 6), totals, timed, random.nextBoolean() ? 1 : 1000);

        assertThat(sent.work()).isEqualTo(totals[LINES - 1] - totals[0]);
        assertThat(sent.depths()).isSorted().endsWith(LINES - 1.0);
        assertThat(sent.reports).map(report -> report.getTime()).isSorted().doesNotHaveDuplicates();
    }

    @Property(tries = 300, seed = "2")
    void aRestartAmongThemLosesOnlyWhatNoLineInTimeShowed(@ForAll long seed, @ForAll boolean timed) throws Unreadable {
        Random random = new Random(seed);
        int restart = 20 + random.nextInt(60);
        double[] totals = new double[LINES];
        totals[0] = 100_000;
        for (int line = 1; line < LINES; line++) {
            totals[line] = (line == restart ? 0 : totals[line - 1]) + 1 + random.nextInt(100);
        }
        List<Integer> order = deliveries(random, 6);

        deliver(order, totals, timed, 1000);

        int lastBefore = order.stream()
                .takeWhile(line -> !timed || line < restart)
                .filter(line -> line < restart)
                .max(Integer::compare)
                .orElseThrow();
        assertThat(sent.work()).isEqualTo(totals[lastBefore] - totals[0] + totals[LINES - 1]);
        assertThat(sent.depths()).endsWith(LINES - 1.0);
    }

    @ParameterizedTest
    @CsvSource({
        "a step back, 1000 1200 1100 1300, 300",
        "a very old line, 1000 1200 5 1300, 300",
        "a restart, 1000 1200 50 150 250 700 1300, 1500",
        "a restart just before the end, 1000 1200 50 150, 350",
        "a restart of a young counter, 0 100 200 300 0 40 90, 390",
        "a restart with no traffic after it, 1000 1200 0 0 0 0 0 0 7, 207",
        "a glitch to 0, 1000 1200 0 0 0 0 0 0 1300 1400 1500 1600, 600",
        "a correction, 1000 1200 1100 1101 1102 1103 1104 1105 1106 1107 1150, 250",
        "old lines again, 0 100 200 300 0 100 200, 300"
    })
    void totalsGiveTheWorkThatCame(String name, String totals, double work) throws Unreadable {
        for (String total : totals.split(" ", -1)) {
            feed(1000, "{'arrived': " + total + ", 'depth': 0}");
        }
        watch.finish();

        assertThat(sent.work()).as(name).isEqualTo(work);
    }

    @Test
    void aDepthThatRisesWithNoArrivalsIsAnOldLineUnlessItStays() throws Unreadable {
        for (int depth : List.of(30, 10, 20, 0, 5, 5, 5)) {
            feed(1000, "{'arrived': 100, 'depth': " + depth + "}");
        }

        assertThat(sent.depths()).containsExactly(30.0, 10.0, 0.0, 5.0);
    }

    @Test
    void theLeaseFitsThePaceAndNoLineMeansNoBeat() throws Unreadable {
        feed(30_000, "{'depth': 1}", "{'depth': 1}", "{'depth': 1}", "{'depth': 1}");
        assertThat(sent.beats).map(Beat::lease).containsExactly(90_000L, 90_000L, 90_000L, 90_000L);
        for (int line = 0; line < 50; line++) {
            feed(200, "{'depth': 1}");
        }
        assertThat(sent.lastBeat().lease()).isEqualTo(6000);

        sent.beats.clear();
        sent.now += 5000;
        watch.flush();
        assertThat(sent.beats).isEmpty();

        watch = watch(Duration.ofMinutes(10));
        feed(1000, "{'depth': 1}");
        assertThat(sent.lastBeat().lease()).isEqualTo(600_000);
    }

    @Test
    void aLineFromLongAgoKeepsItsTimeAndShowsNoLife() throws Unreadable {
        feed(0, "{'depth': 4, 'time': '2024-03-13T09:00:00Z'}", "{'depth': 5, 'time': 1710320400.5}");

        assertThat(sent.reports)
                .map(report -> START - report.getTime().toEpochMilli())
                .containsExactly(3_600_000L, 3_599_500L);
        assertThat(sent.beats).isEmpty();
    }

    @Test
    void aLateLineDoesNotUndoAnEndButANewRunDoes() throws Unreadable {
        feed(
                1000,
                "{'key': 'a', 'arrived': 1, 'depth': 1}",
                "{'key': 'a', 'end': true}",
                "{'key': 'a', 'arrived': 3, 'depth': 0}");
        assertThat(sent.lastBeat().lease()).isZero();
        assertThat(sent.work()).isEqualTo(2);

        feed(10_000, "{'key': 'a', 'arrived': 3, 'depth': 0}");
        assertThat(sent.lastBeat().lease()).isPositive();
    }

    @Test
    void aFloodOfLinesIsMergedAndDoesNotRunAheadOfTheClock() throws Unreadable {
        for (int line = 0; line <= 5000; line++) {
            watch.add("{\"arrived\": " + line + ", \"depth\": " + line + "}");
        }
        watch.finish();

        assertThat(sent.work()).isEqualTo(5000);
        assertThat(sent.depths()).hasSizeLessThan(100).endsWith(5000.0);
        assertThat(sent.reports).allMatch(report -> report.getTime().toEpochMilli() < START + 100);
    }

    @Test
    void keysAreBoundedAndAnEndMakesRoom() throws Unreadable {
        for (int key = 0; key < Reporter.MAX_KEYS; key++) {
            watch.add("{\"key\": " + key + ", \"depth\": 0}");
        }
        assertThatThrownBy(() -> feed(1000, "{'depth': 0}")).hasMessageContaining("limit of 10000 keys");

        feed(1000, "{'key': 7, 'end': true}", "{'depth': 0}");
        assertThat(sent.lastBeat().key()).isEqualTo("usual");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{'depth': NaN}|\"depth\" is \"NaN\"",
                "{'depth': -1}|\"depth\" is \"-1\"",
                "{'depth': 1e31}|0 to 1e30",
                "{'depth': ''}|\"depth\" is \"\"",
                "{'depth': true}|\"depth\" is \"true\"",
                "{'depth': null, 'arrived': 3}|no \"depth\"",
                "{'depth': 1, 'arrived': '1,200'}|\"arrived\" is",
                "{'depth': 1, 'key': null}|\"key\" is",
                "{'depth': 1, 'time': 'soon'}|soon",
                "{'depth': 1, 'time': '2030-01-01T00:00:00Z'}|in the future",
                "{'depth': 1, 'end': 'yes'}|true or false",
                "{'depth': 1, 'depth': 2}|each field once",
                "{'depth': 1}{'depth': 2}|not one JSON object",
                "85|not one JSON object",
                "LONG|limit of 1 MiB"
            })
    void aBadLineIsSkippedWithItsNumberAndCause(String line, String cause) throws InterruptedException {
        String text = "\uFEFF{'depth': 9}\r\n\n" + line.replace("LONG", "x".repeat(3 << 20)) + "\n{'depth': '8'}";
        try (Pipe pipe =
                new Pipe(() -> new ByteArrayInputStream(text.replace('\'', '"').getBytes(UTF_8)))) {
            watch.follow(pipe, () -> false);
        }

        assertThat(sent.depths()).containsExactly(9.0, 8.0);
        assertThat(sent.notes)
                .singleElement()
                .asString()
                .startsWith("standard input:3: skipped: ")
                .contains(cause);
    }
}
