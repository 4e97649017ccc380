package las.producer.watch;

import static las.producer.Recording.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import las.core.BadInputException;
import las.producer.Heartbeats;
import las.producer.Problems;
import las.producer.Recording;
import org.junit.jupiter.api.Test;

class ReporterTest {
    private final Recording sent = new Recording();
    private final Reporter reporter = new Reporter(sent, sent.heartbeats);

    private void measure(long after, double arrived) {
        sent.now = START + after;
        reporter.add(new Measurement("a", sent.now, arrived, 7, List.of()), Heartbeats.USUAL_LEASE);
    }

    @Test
    void workIsDatedJustAfterThePreviousMeasurementAndGoesBeforeItsReport() {
        measure(0, 0);
        measure(500, 12);
        assertThat(sent.arrivals)
                .map(arrival -> arrival.getTime().toEpochMilli())
                .containsExactly(START + 1);
        assertThat(sent.reports).isEmpty();

        reporter.flush();
        assertThat(sent.reports).map(report -> report.getTime().toEpochMilli()).containsExactly(START, START + 500);
    }

    @Test
    void theWorkOfAGapIsSharedOutExactly() {
        measure(0, 0);
        measure(3_600_000, 1000);

        assertThat(sent.work()).isEqualTo(1000);
        assertThat(sent.arrivals).hasSize(30).allMatch(arrival -> arrival.getWork() <= 34);
        assertThat(sent.arrivals.get(0).getTime().toEpochMilli()).isEqualTo(START + 1);
        assertThat(sent.arrivals.get(15).getTime().toEpochMilli()).isEqualTo(START + 1_800_000);
    }

    @Test
    void aRefusalEndsAWatchOnlyUntilItsSourceHasAnswered() throws InterruptedException {
        follow("away", "answers", "refuses", "answers");
        assertThat(sent.notes).anyMatch(note -> note.startsWith("away")).anyMatch(note -> note.startsWith("refuses"));

        assertThatThrownBy(() -> follow("away", "refuses")).isInstanceOf(BadInputException.class);
    }

    private void follow(String... script) throws InterruptedException {
        Deque<String> left = new ArrayDeque<>(List.of(script));
        PolledSource source = unused -> {
            sent.now += 60_000;
            String next = left.remove();
            if (next.equals("away")) {
                throw new Unmeasured(next);
            } else if (next.equals("refuses")) {
                throw new BadInputException(next);
            }
        };
        source.follow(reporter, Duration.ofMillis(1), new Problems(sent.notes::add, sent), left::isEmpty);
    }
}
