package las.actuator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.internal.hardware.Levels;
import org.junit.jupiter.api.Test;

/** Five replicas of 10 work a second, a fallback of 2, and steps of ten seconds. */
class OwedWorkTest {
    private static final Actuator.Options OPTIONS =
            new Actuator.Options(Set.of(), new Levels(10, 0, 5, List.of(), true), 2, Duration.ofSeconds(2));

    private final Governor governor = OPTIONS.governor("a");
    private int step;

    private SpeedCommand next(double speed) {
        return Commands.of("a", step++, speed);
    }

    private Setting follow(SpeedCommand command) {
        return governor.accept(command, command.getValidFrom()).orElseThrow();
    }

    private SpeedCommand silent(double speed) {
        SpeedCommand command = next(speed);
        command.setValidUntil(command.getValidFrom());
        command.setStep(command.getStep() - 1);
        command.setSilentSource("tail");
        return command;
    }

    @Test
    void owedWorkIsShownAndIsPartOfTheSpeed() {
        List<Setting> settings = DoubleStream.of(130, 0, 0, 0)
                .mapToObj(speed -> follow(next(speed)))
                .toList();

        assertThat(settings).extracting(Setting::neededSpeed).containsExactly(50.0, 50.0, 30.0, 0.0);
        assertThat(settings).extracting(setting -> setting.owed().work()).containsExactly(800.0, 300.0, 0.0, 0.0);
    }

    @Test
    void aHugeCommandHoldsTheMaximumForABoundedTimeAndTheRestIsCounted() {
        assertThat(follow(next(1e28)).owed()).isEqualTo(new Setting.Owed(60 * 500, 1e29 - 61 * 500));

        assertThat(Stream.generate(() -> follow(next(0)).level()).limit(61))
                .containsOnlyOnce(0.0)
                .endsWith(5.0, 0.0);
    }

    @Test
    void aCommandThatRestsOnAReportHoldsTheShortfallSoNoneIsOwed() {
        follow(next(130));
        for (double speed : new double[] {200, 0}) {
            SpeedCommand command = next(speed);
            command.setQueueDepth(speed);

            assertThat(follow(command))
                    .extracting(Setting::level, setting -> setting.owed().work())
                    .containsExactly(Math.min(5, speed), 0.0);
        }
    }

    @Test
    void aGovernorThatRecallsTheCommandsOwesWhatOneThatFollowedThemDoes() {
        Governor restarted = OPTIONS.governor("a");
        new SplittableRandom(1).doubles(200, 0, 110).forEach(speed -> {
            SpeedCommand command = next(speed);
            follow(command);
            restarted.recall(command, Commands.start(199));
        });

        assertThat(restarted.resumed(Commands.start(199))).isEqualTo(governor.setting());
        assertThat(governor.setting().owed().work()).isPositive();
    }

    @Test
    void theFallbackDoesNotLowerTheLevelWhileWorkWaits() {
        SpeedCommand busy = next(40);
        busy.setBacklog(900.0);
        follow(busy);
        assertThat(governor.expire(Commands.start(2)).orElseThrow())
                .extracting(Setting::level, Setting::isFallback)
                .containsExactly(4.0, true);

        step = 3;
        follow(next(0));
        assertThat(governor.expire(Commands.start(5)).orElseThrow().level()).isEqualTo(2);
    }

    @Test
    void aSilentSourceMeansTheFallbackAtOnceAndNeverLessThanTheKnownWorkNeeds() {
        follow(next(0));

        List<Setting> settings = DoubleStream.of(0, 40, 5, 0)
                .mapToObj(speed -> follow(silent(speed)))
                .toList();

        assertThat(settings).extracting(Setting::level).containsExactly(2.0, 4.0, 4.0, 2.0);
        assertThat(settings).allMatch(setting -> setting.isFallback() && "tail".equals(setting.silentSource()));
        assertThat(follow(next(0)))
                .extracting(Setting::level, Setting::silentSource)
                .containsExactly(0.0, null);
    }

    @Test
    void whatTheFallbackDidWhileNothingWasCommandedIsNotMadeUpAgain() {
        follow(next(250));
        assertThat(governor.expire(Commands.start(2))).isPresent();
        step = 4;

        assertThat(follow(next(0)))
                .extracting(Setting::level, setting -> setting.owed().work())
                .containsExactly(5.0, 0.0);
        assertThat(follow(next(0)).level()).isZero();
    }
}
