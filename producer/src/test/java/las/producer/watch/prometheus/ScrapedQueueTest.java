package las.producer.watch.prometheus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import las.producer.watch.Unmeasured;
import las.producer.watch.prometheus.Scrapes.Scrape;
import las.producer.watch.prometheus.Scrapes.Stored;
import las.traces.prometheus.TimeSeries;
import org.junit.jupiter.api.Test;

class ScrapedQueueTest {
    private static final Stored A = new Stored("total", Map.of("pod", "a"));
    private static final Stored B = new Stored("total", Map.of("pod", "b"));

    private final ScrapedQueue queue = new ScrapedQueue(null);

    @Test
    void exportersThatAreScrapedInTurnGiveOneMeasurementARound() {
        List<Long> times = new ArrayList<>();
        long lastUnmeasured = 0;
        for (long now = 67_000; now < 200_000; now += 1000) {
            try {
                queue.take(Set.of(new Scrape(A, now - now % 30_000), new Scrape(B, now - (now - 7000) % 30_000)), now)
                        .ifPresent(times::add);
            } catch (Unmeasured e) {
                lastUnmeasured = now;
            }
        }

        assertThat(times).containsExactly(90_000L, 120_000L, 150_000L, 180_000L);
        assertThat(lastUnmeasured).as("only until the pace is known").isLessThan(97_000);
    }

    @Test
    void aScrapeThatLingersIsStaleAfterThreeIntervals() throws Unmeasured {
        assertThat(queue.take(Set.of(new Scrape(A, 0)), 1000)).contains(0L);
        Set<Scrape> last = Set.of(new Scrape(A, 15_000));
        assertThat(queue.take(last, 16_000)).contains(15_000L);

        assertThat(queue.take(last, 60_000)).isEmpty();
        assertThatThrownBy(() -> queue.take(last, 61_000)).hasMessageContaining("46s old, which is stale");
    }

    private static TimeSeries total(Map<String, String> labels, double value) {
        return new TimeSeries(new TreeMap<>(labels), List.of(new TimeSeries.Point(0, value)));
    }

    @Test
    void eachCounterRestartsComesAndGoesByItself() {
        Counters counters = queue.counters();
        Set<Stored> both = Set.of(A, B);

        assertThat(counters.increase(List.of(total(A.labels(), 900)), true, Set.of(A), 0))
                .isZero();
        assertThat(counters.increase(List.of(total(A.labels(), 910), total(B.labels(), 500)), true, both, 1))
                .isEqualTo(10);
        assertThat(counters.increase(List.of(total(A.labels(), 4)), true, Set.of(A), 2))
                .isEqualTo(4);
        assertThat(counters.increase(List.of(total(A.labels(), 5), total(B.labels(), 520)), true, both, 3))
                .isEqualTo(21);
    }

    @Test
    void aTotalMadeOfSeveralInventsNothingWhenOneRestartsOrReturns() {
        Counters counters = queue.counters();
        Set<Stored> both = Set.of(A, B);

        assertThat(counters.increase(List.of(total(Map.of(), 1400)), false, both, 0))
                .isZero();
        assertThat(counters.increase(List.of(total(Map.of(), 504)), false, both, 1))
                .isZero();
        assertThat(counters.increase(List.of(total(Map.of(), 4)), false, Set.of(A), 2))
                .isZero();
        assertThat(counters.increase(List.of(total(Map.of(), 510)), false, both, 3))
                .isZero();
        assertThat(counters.increase(List.of(total(Map.of(), 517)), false, both, 4))
                .isEqualTo(7);
    }
}
