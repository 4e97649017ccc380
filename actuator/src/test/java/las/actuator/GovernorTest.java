package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.internal.hardware.Levels;
import org.junit.jupiter.api.Test;

class GovernorTest {
    private static final Levels REPLICAS = new Levels(10, 0, 5, List.of(), true);

    private final Governor governor =
            new Governor("a", new Actuator.Options(Set.of(), REPLICAS, 5, Duration.ofSeconds(2)));

    private List<Double> levels(double... speeds) {
        return IntStream.range(0, speeds.length)
                .mapToObj(step -> governor.accept(Commands.of("a", step, speeds[step]), Commands.start(step))
                        .orElseThrow()
                        .level())
                .toList();
    }

    @Test
    void levelsRoundUpAndFollowClearChangesAtOnce() {
        assertThat(levels(1, 20, 20.1, 45, 12, 0)).containsExactly(1.0, 2.0, 3.0, 5.0, 2.0, 0.0);
    }

    @Test
    void aSpeedAtTheEdgeOfTwoLevelsDoesNotFlap() {
        assertThat(levels(20.5, 19.5, 20.5, 19.5, 19.9, 20.5, 19.5, 19.5, 19.5))
                .containsExactly(3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 3.0, 2.0);
    }

    @Test
    void aKeysOwnPoolGivesTheLevelsWithinTheActuatorsBounds() {
        SpeedCommand small = Commands.of("a", 0, 6);
        small.setReplicas(3);
        small.setOwnSettings(Map.of("capacity", "2", "replicas", "1..4"));
        SpeedCommand large = Commands.of("a", 2, 90);
        large.setReplicas(9);
        large.setOwnSettings(Map.of("replicas", "0..9"));

        assertThat(governor.accept(small, Commands.start(0)).orElseThrow().level())
                .isEqualTo(3);
        assertThat(governor.fallback().level()).isEqualTo(4);
        assertThat(governor.accept(Commands.of("a", 1, 6), Commands.start(1))
                        .orElseThrow()
                        .level())
                .isEqualTo(1);
        assertThat(governor.accept(large, Commands.start(2)).orElseThrow().level())
                .isEqualTo(5);
        assertThat(OwnHardware.isIgnored(small, REPLICAS)).isFalse();
        assertThat(OwnHardware.isIgnored(small, new Levels(1, 0, 100, List.of(), false)))
                .isTrue();
    }

    @Test
    void aCountThatTheSchedulerChoseIsFollowedAtOnce() {
        levels(50);
        SpeedCommand command = Commands.of("a", 1, 40);
        command.setReplicas(4);

        assertThat(governor.accept(command, Commands.start(1)).orElseThrow().level())
                .isEqualTo(4);
    }

    @Test
    void workThatTheMaximumCutsIsMadeUpFor() {
        assertThat(levels(120, 0, 0, 0)).containsExactly(5.0, 5.0, 3.0, 0.0);
    }

    @Test
    void soIsTheWorkOfACommandThatCameTooLate() {
        levels(0);

        assertThat(governor.accept(Commands.of("a", 1, 30), Commands.start(2))).isEmpty();
        assertThat(governor.accept(Commands.of("a", 2, 0), Commands.start(2))
                        .orElseThrow()
                        .level())
                .isEqualTo(3);
    }

    @Test
    void theTargetIsNeverBehindUnlessItIsAtItsMaximum() {
        double[] speeds = new SplittableRandom(1).doubles(2000, 0, 60).toArray();
        List<Double> levels = levels(speeds);
        double behind = 0;
        for (int step = 0; step < speeds.length; step++) {
            behind = Math.max(0, behind + speeds[step] - 10 * levels.get(step));
            assertThat(behind < 1e-6 || levels.get(step) == 5)
                    .as("step %d", step)
                    .isTrue();
        }
    }

    @Test
    void itFallsBackFromZeroWhenCommandsStop() {
        levels(0);

        assertThat(governor.expire(Commands.start(1).plusMillis(1999))).isEmpty();
        assertThat(governor.expire(Commands.start(1).plusSeconds(2)))
                .contains(new Setting("a", 5, 50, 50, Setting.Owed.NOTHING, null, null));
    }

    @Test
    void expiredReplayedOldAndBrokenCommandsAreIgnored() {
        SpeedCommand replayed = Commands.of("a", 5, 1);
        replayed.setReplayId(1L);

        assertThat(Stream.of(
                        Commands.of("a", 4, 1), replayed, Commands.of("a", 5, Double.NaN), Commands.of("a", 500, 1)))
                .allMatch(command -> governor.accept(command, Commands.start(5)).isEmpty());
        assertThat(governor.accept(Commands.of("a", 6, 1), Commands.start(5))).isPresent();
        assertThat(governor.accept(Commands.of("a", 5, 1), Commands.start(5))).isEmpty();
    }

    @Test
    void boundsNarrowATableOfLevels() {
        Levels table = new Levels(1, 0, 9, List.of(8.0, 1.0, 2.0, 4.0), false)
                .within(OptionalDouble.of(1.5), OptionalDouble.of(7));

        assertThat(DoubleStream.of(0, 2.1, 100).map(table::atLeast)).containsExactly(2.0, 4.0, 4.0);
        assertThatThrownBy(() -> table.within(OptionalDouble.of(2.5), OptionalDouble.of(3)))
                .hasMessageContaining("no level lies between");
    }
}
