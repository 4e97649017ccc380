package las.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StableLagTest {
    private final StableLag lag = new StableLag();

    @Test
    void shortTransactionsDoNotAddUpThoughOneIsOpenAtEveryLook() {
        for (long second = 0; second < 20; second++) {
            assertThat(lag.look(1000 * second, 10 * second + 5, 10 * second)).isZero();
        }
    }

    @Test
    void oneTransactionCountsFromWhenItWasFirstSeenUntilItEnds() {
        assertThat(lag.look(0, 4, 4)).isZero();
        assertThat(lag.look(1000, 5, 4)).isZero();
        assertThat(lag.look(7000, 9, 4)).isEqualTo(6000);
        assertThat(lag.look(8000, 10, 10)).isZero();
    }

    @Test
    void longTransactionsThatOverlapCountThoughTheStableOffsetMoves() {
        long last = 0;
        for (long second = 0; second < 20; second++) {
            last = lag.look(1000 * second, second + 8, second);
        }
        assertThat(last).isEqualTo(7000);
    }

    @Test
    void aTopicThatWasMadeAnewHasNoLag() {
        assertThat(lag.look(0, 100, 90)).isZero();
        assertThat(lag.look(9000, 0, 0)).isZero();
    }
}
