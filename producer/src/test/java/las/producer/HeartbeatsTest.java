package las.producer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeartbeatsTest {
    private final Recording sent = new Recording();

    @Test
    void aStopSendsNothingUnlessItIsOnPurpose() {
        sent.heartbeats.beat("a", Heartbeats.USUAL_LEASE);
        assertThat(sent.heartbeats.finish(OnExit.FALLBACK, sent.notes::add)).isFalse();
        sent.heartbeats.beat("a", Heartbeats.USUAL_LEASE);
        assertThat(sent.heartbeats.finish(OnExit.DRAIN, sent.notes::add)).isTrue();
        sent.heartbeats.abandon(sent.notes::add);

        assertThat(sent.beats).map(Recording.Beat::lease).containsExactly(6000L, 6000L, 0L);
        assertThat(sent.notes)
                .satisfiesExactly(
                        note -> assertThat(note).contains("\"a\" go to their fallback", "6s"),
                        note -> assertThat(note).contains("on purpose", "drains"));
    }

    @Test
    void anEndThatTheBrokerDidNotTakeIsNotCalledOne() {
        sent.heartbeats.beat("a", Heartbeats.USUAL_LEASE);
        sent.brokerAway = true;

        assertThat(sent.heartbeats.finish(OnExit.DRAIN, sent.notes::add)).isFalse();
        assertThat(sent.notes.get(0)).contains("did not answer", "fallback");
    }

    @Test
    void longNamesFitAndStayApart() {
        String ends = "x".repeat(200);

        assertThat(SourceName.onThisHost(ends + "a" + ends))
                .hasSizeLessThanOrEqualTo(SourceName.MAX_LENGTH)
                .isNotEqualTo(SourceName.onThisHost(ends + "b" + ends));
    }

    @Test
    void problemsAreToldAtABoundedRateAndTheirEndOnce() {
        Problems problems = new Problems(sent.notes::add, sent);
        for (int second = 0; second < 120; second++, sent.now += 1000) {
            for (int key = 0; key < 100; key++) {
                problems.tell("key " + key, "Away.");
            }
        }
        problems.solved("key 0", "Back.");
        problems.solved("key 0", "Back.");
        problems.solved("key 99", "Back.");

        assertThat(sent.notes).hasSize(41).containsOnlyOnce("Back.");
    }
}
