package las.stream.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Settings;
import las.schemas.Warnings;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.SchedulerSettings;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

/** With this many partitions a turn has no time, so it stands for a store that is too large to read at one go. */
class SlowRestoreTest {
    private static final int PARTITIONS = Integer.MAX_VALUE;
    private static final List<String> KEYS = List.of("a", "b", "c", "d", "e", "f");

    private final KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("lanes");
    private final List<SpeedCommand> commands = new ArrayList<>();
    private PolicyKind policy = PolicyKind.ASAP;

    private KeyStates open(int stepSeconds) {
        Duration step = Duration.ofSeconds(stepSeconds);
        Settings settings =
                Settings.builder().policy(policy).step(step).deadline(step).build();
        InputLog log = new InputLog() {
            @Override
            public Uuid idOf(String topic) {
                return Uuid.ONE_UUID;
            }

            @Override
            public Map<String, Long> committed(int partition) {
                return Map.of();
            }

            @Override
            public Map<String, Long> ends(int partition) {
                return Map.of();
            }
        };
        return new KeyStates(
                store,
                new KeyStates.Shared(
                        new SchedulerSettings(settings, Timing.defaults(step), Optional.empty()),
                        new KeyLimit(KEYS.size()),
                        new Metrics(settings, List.of(), 0, InstantSource.system()),
                        new Warnings()),
                new KeyStates.Place(0, () -> PARTITIONS, List.of("input"), log),
                () -> false,
                commands::add);
    }

    private static void arrive(KeyStates states, String key, double work) throws Rejected {
        states.arrive(
                key, new Arrival(StateId.LIVE, 1_000, 1_000, work, Arrival.USUAL_DEADLINE, 0, false, null), 1_000);
    }

    private void fill(double work, double workOfLast) throws Rejected {
        KeyStates states = open(10);
        states.isNew("input", 0, 1_000);
        for (String key : KEYS) {
            arrive(states, key, key.equals("f") ? workOfLast : work);
        }
        states.save();
    }

    @Test
    void aStateThatIsNotYetReadTakesItsInputAndEveryStateIsScheduledOnce() throws Rejected {
        fill(3, 3);
        KeyStates states = open(10);
        arrive(states, "e", 4);
        states.closeUpTo(15_000);
        states.catchUp(false);
        assertThat(commands).as("the first turn").hasSize(1);
        KEYS.forEach(unused -> states.catchUp(false));

        assertThat(commands)
                .extracting(command -> command.getKey() + command.getWork())
                .containsExactlyInAnyOrder("a3.0", "b3.0", "c3.0", "d3.0", "e7.0", "f3.0");
    }

    @Test
    void aRecordThatComesOutOfTimeLeavesItsStepsToATurn() throws Rejected {
        fill(3, 3);
        KeyStates states = open(10);
        Arrival next = new Arrival(StateId.LIVE, 16_000, 16_000, 1, Arrival.USUAL_DEADLINE, 0, false, null);

        states.within(Duration.ZERO, () -> assertThatNoException().isThrownBy(() -> states.arrive("a", next, 16_000)));
        assertThat(commands).isEmpty();
        states.arrive("b", next, 16_000);
        KEYS.forEach(unused -> states.catchUp(false));

        assertThat(commands)
                .extracting(command -> command.getKey() + command.getWork())
                .containsExactly("b3.0", "a3.0");
    }

    @Test
    void keysThatAreNotYetReadCountTowardsTheLimit() throws Rejected {
        fill(3, 3);
        KeyStates states = open(10);
        arrive(states, "f", 1);
        assertThatThrownBy(() -> arrive(states, "g", 1)).hasMessageContaining("--max-keys");
    }

    @Test
    void aPolicyThatCannotHonourAStoredDeadlineIsRefusedBeforeTheTaskRuns() throws Rejected {
        fill(3, 3);
        KeyStates states = open(10);
        states.arrive("f", new Arrival(StateId.LIVE, 1_000, 1_000, 1, 5, 0, false, null), 1_000);
        states.save();
        policy = PolicyKind.BKP;
        assertThatThrownBy(() -> open(10)).hasMessageContainingAll("\"f\"", "a deadline of its own");
    }

    @Test
    void anotherStepIsRefusedBeforeTheTaskRuns() throws Rejected {
        fill(0, 3);
        assertThatThrownBy(() -> open(20)).hasMessageContainingAll("\"f\"", "Run with --step 10s");
    }
}
