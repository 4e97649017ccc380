package las.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BaselineTest {
    @Test
    void aFactMayBeAddedButNotRemovedOrChanged() {
        assertThat(Baseline.broken(List.of("kept", "removed", "is 1"), Set.of("kept", "added", "is 10")))
                .containsExactly("removed", "is 1");
    }

    @Test
    void aDemandMayBeDroppedButNotAdded() {
        List<String> promised = List.of(needs("run", "--a", "--b"));

        assertThat(Baseline.broken(promised, Set.of(needs("run", "--b")))).isEmpty();
        assertThat(Baseline.broken(promised, Set.of(needs("run")))).isEmpty();
        assertThat(Baseline.broken(promised, Set.of(needs("run", "--a", "--c"))))
                .isEqualTo(promised);
        assertThat(Baseline.broken(promised, Set.of(needs("walk")))).isEqualTo(promised);
    }

    private static String needs(String command, String... flags) {
        return Baseline.atMost(command + " needs", Stream.of(flags));
    }
}
