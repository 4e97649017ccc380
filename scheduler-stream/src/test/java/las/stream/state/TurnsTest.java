package las.stream.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private static final long MILLI = 1_000_000;

    private final Turns turns = new Turns(() -> 4);

    @Test
    void theFirstTurnOfAStepIsShortAndDoesNotWaitForInput() {
        assertThat(turns.start(true, 0)).isTrue();
        assertThat(IntStream.range(0, 10_000).filter(state -> turns.takesAnother(0)))
                .hasSize(500);

        assertThat(turns.start(false, MILLI)).isTrue();
        assertThat(IntStream.range(0, 10_000).filter(state -> turns.takesAnother(MILLI)))
                .hasSize(10_000);
        assertThat(turns.takesAnother(51 * MILLI)).isFalse();
    }

    @Test
    void waitingInputPutsATurnOffButNotForEver() {
        turns.start(true, 0);
        assertThat(turns.start(true, 399 * MILLI)).isFalse();
        assertThat(turns.start(true, 400 * MILLI)).isTrue();
        turns.stepClosed();
        assertThat(turns.start(true, 401 * MILLI)).isTrue();
    }
}
