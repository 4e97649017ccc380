package las.stream;

import static las.stream.Pipeline.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.QueueReport;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.avro.WaitingWork;
import las.core.PolicyKind;
import las.core.Series;
import las.core.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Steps last 10 s, the grace is 2 s and the deadline 100 s, so the promise is 112 s. */
class QueueReportsTest {
    private static final Settings OA =
            Pipeline.settings(PolicyKind.OA).deadline(Duration.ofSeconds(100)).build();

    private final Pipeline pipeline = new Pipeline(OA);

    @AfterEach
    void close() {
        pipeline.close();
    }

    /** Reports {@code depth} near the end of the open step, and returns that step's command. */
    private SpeedCommand reportAndClose(double depth) {
        int step = (int) Duration.between(START, pipeline.now).toSeconds() / 10;
        pipeline.runTo(10 * step + 9);
        pipeline.report("a", depth);
        pipeline.runTo(10 * step + 12);
        return last();
    }

    private SpeedCommand last() {
        List<SpeedCommand> commands = pipeline.commands();
        return commands.get(commands.size() - 1);
    }

    private static double waiting(SpeedCommand command) {
        return command.getBacklog() + command.getWork();
    }

    private double missed() {
        return pipeline.commands().stream()
                .mapToDouble(SpeedCommand::getMissedWork)
                .sum();
    }

    @Test
    void workThatCameAfterTheReportIsAddedAndWorkBeforeItIsNot() {
        pipeline.live("a", 1000);
        pipeline.runTo(5);
        pipeline.live("a", 7);
        pipeline.report("a", 60);
        pipeline.runTo(6);
        pipeline.live("a", 35);
        pipeline.runTo(12);

        assertThat(waiting(last())).isCloseTo(95, within(1e-9));
        assertThat(last().getWork()).as("done half a step early").isCloseTo(10, within(1e-9));
        assertThat(last())
                .extracting(SpeedCommand::getQueueDepth, SpeedCommand::getArrivedWork, SpeedCommand::getMarginMillis)
                .containsExactly(60.0, 1042.0, 5_000L);
    }

    @Test
    void anOlderOrRepeatedReportChangesNothing() {
        pipeline.live("a", 95);
        pipeline.runTo(9);
        pipeline.report("a", 95);
        pipeline.report("a", 95);
        pipeline.send("a", new QueueReport(START.plusSeconds(3), 0.0, List.of()), pipeline.now);
        pipeline.runTo(15);
        pipeline.send("a", new QueueReport(START.plusSeconds(8), 0.0, List.of()), pipeline.now);
        pipeline.runTo(22);

        assertThat(pipeline.commands())
                .hasSize(2)
                .allSatisfy(command -> assertThat(command.getWork()).isCloseTo(10, within(1e-9)));
    }

    @Test
    void workThatWaitedBeforeTheFirstReportKeepsItsAge() {
        pipeline.runTo(9);
        pipeline.send(
                "a",
                new QueueReport(
                        pipeline.now,
                        130.0,
                        List.of(
                                new WaitingWork(START, 25.0),
                                new WaitingWork(START.minusSeconds(500), 5.0),
                                new WaitingWork(START.minusSeconds(70), 100.0))),
                pipeline.now);
        pipeline.report("b", 45);
        pipeline.runTo(12);

        assertThat(missed()).isEqualTo(5);
        assertThat(pipeline.work("a").get(0))
                .as("three steps are left, less the margin")
                .isCloseTo(105 / 2.5, within(1e-9));
        assertThat(pipeline.work("b").get(0))
                .as("of unknown age, it has half a deadline")
                .isCloseTo(10, within(1e-9));
    }

    @Test
    void aQueueThatNeverMovesIsNeverLeftAtZeroAndEachRequestIsMissedOnce() {
        pipeline.live("a", 100);
        for (int step = 0; step < 11; step++) {
            assertThat(reportAndClose(100).getWork()).isPositive();
        }
        assertThat(missed()).as("before the promise is up").isZero();
        for (int step = 0; step < 20; step++) {
            assertThat(reportAndClose(100).getWork()).isBetween(1.0, 400.0);
        }

        assertThat(missed()).isEqualTo(100);
        assertThat(last().getBacklog()).isEqualTo(100);
        assertThat(last().getEfficiency()).as("a stall is no loss of speed").isEqualTo(1);
        assertThat(reportAndClose(0).getWork()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.5", "1, 1", "0.1, 0.25", "8, 4"})
    void theEfficiencyIsLearntWithinItsBoundsAndAnEmptyQueueDoesNotChangeIt(double real, double learnt) {
        double depth = 0;
        double doing = 0;
        for (int step = 0; step < 40; step++) {
            pipeline.live("a", 1000);
            depth = Math.max(0, depth + 1000 - 0.7 * doing);
            double next = real * reportAndClose(depth).getWork();
            depth = Math.max(0, depth - 0.3 * doing);
            doing = next;
        }
        assertThat(last().getEfficiency()).isCloseTo(learnt, within(0.02 * learnt));

        reportAndClose(0);
        double before = reportAndClose(0).getEfficiency();
        for (int step = 0; step < 20; step++) {
            pipeline.live("a", 0);
            assertThat(reportAndClose(0).getEfficiency()).isEqualTo(before);
        }
    }

    @Test
    void theMarginGrowsToFitAStallOnceItIsOver() {
        pipeline.live("a", 10_000);
        double depth = 10_000;
        double doing = 0;
        for (int step = 0; step < 11; step++) {
            depth -= 0.7 * doing;
            double next = reportAndClose(Math.max(1, depth)).getWork();
            depth -= 0.3 * doing;
            doing = step == 1 || step == 2 ? 0 : next;
        }

        assertThat(pipeline.commands().get(0).getMarginMillis()).isEqualTo(5_000);
        assertThat(last().getMarginMillis())
                .as("half a step, and the two that were lost")
                .isBetween(20_000L, 30_000L);
    }

    @Test
    void anArrivalThatIsToldLateIsNotAddedToTheDepthThatAlreadyHeldIt() {
        reportAndClose(0);
        reportAndClose(95);
        pipeline.send("a", new JobArrival(START.plusSeconds(15), 95.0, null, null), pipeline.now);
        pipeline.runTo(32);

        assertThat(waiting(last())).isCloseTo(95 - pipeline.work("a").get(1), within(1e-9));
    }

    @Test
    void anArrivalThatTheQueueNeverHeldIsGoneWithTheNextReport() {
        pipeline.live("a", 1e29);
        pipeline.runTo(12);
        pipeline.live("a", 50);

        assertThat(waiting(reportAndClose(50))).isLessThanOrEqualTo(50);
        assertThat(last().getWork()).isPositive();
        assertThat(reportAndClose(0).getWork()).isZero();
    }

    @Test
    void theSpeedLimitBoundsTheCommand() {
        pipeline.restart(OA.toBuilder().maxSpeed(1).build());
        pipeline.live("a", 1000);

        assertThat(reportAndClose(1000))
                .extracting(SpeedCommand::getWork, SpeedCommand::getLimited)
                .containsExactly(10.0, true);
    }

    @Test
    void whenReportsStopTheKeyDrainsByItsEstimateAndRetires() {
        pipeline.live("a", 95);
        reportAndClose(95);
        pipeline.runTo(400);

        assertThat(last())
                .extracting(SpeedCommand::getWork, SpeedCommand::getQueueDepth)
                .containsExactly(0.0, null);
        assertThat(missed()).isZero();
        assertThat(pipeline.storedOfKeys()).isEmpty();
    }

    @Test
    void aStartUpTimeIsPlannedForWithNoReportsTooButNotInAReplay() {
        try (Pipeline slow = new Pipeline(OA, Duration.ofSeconds(2), Duration.ofSeconds(25))) {
            slow.live("a", 75);
            slow.send("b", new JobArrival(START, 100.0, null, new ReplayMark(1L, 1L, 0L, true)), START);
            slow.runTo(112);

            assertThat(slow.work("a").subList(0, 10))
                    .allSatisfy(work -> assertThat(work).isCloseTo(10, within(1e-9)));
            assertThat(slow.work("a").get(10)).isZero();
            assertThat(slow.work("b")).hasSize(10).containsOnly(10.0);
            assertThat(slow.commands()).allMatch(command -> command.getMissedWork() == 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void commandsDoNotDependOnRestartsOrOnWhichTopicIsReadFirst(PolicyKind policy) {
        Settings settings =
                Pipeline.settings(policy).deadline(Duration.ofSeconds(60)).build();
        SplittableRandom random = new SplittableRandom(policy.id().hashCode());
        Duration grace = Duration.ofSeconds(2);
        try (Pipeline steady = new Pipeline(settings, grace, Duration.ofSeconds(7));
                Pipeline restarted = new Pipeline(settings, grace, Duration.ofSeconds(7));
                Pipeline afterOutage = new Pipeline(settings, grace, Duration.ofSeconds(7))) {
            afterOutage.now = START.plusSeconds(300);
            List<Runnable> arrivals = new ArrayList<>();
            for (int second = 0; second < 250; second += random.nextInt(3)) {
                steady.runTo(second);
                restarted.runTo(second);
                Instant now = steady.now;
                JobArrival arrival = new JobArrival(
                        now.minusMillis(random.nextInt(4_000)),
                        random.nextDouble(20),
                        null,
                        null,
                        new Heartbeat("source", random.nextLong(1, 5_000)));
                QueueReport report =
                        new QueueReport(now.minusMillis(random.nextInt(15_000)), random.nextDouble(400), List.of());
                steady.send("a", arrival, now);
                restarted.send("a", arrival, now);
                arrivals.add(() -> afterOutage.send("a", arrival, now));
                if (second > 30 && random.nextInt(3) == 0) {
                    List.of(steady, restarted, afterOutage).forEach(each -> each.send("a", report, now));
                }
                if (random.nextInt(25) == 0) {
                    restarted.restart(settings);
                }
            }
            arrivals.forEach(Runnable::run);
            steady.runTo(300);
            restarted.runTo(300);
            afterOutage.tick();

            assertThat(steady.commands())
                    .hasSizeGreaterThan(25)
                    .anyMatch(command -> command.getQueueDepth() != null)
                    .allMatch(command -> Series.isWork(command.getWork()));
            assertThat(restarted.commands()).isEqualTo(steady.commands());
            assertThat(afterOutage.commands()).isEqualTo(steady.commands());
        }
    }

    @Test
    void aBurstThatIsDatedJustBeforeAReportThatLacksItDoesNotPassForFastWorkers() {
        pipeline.live("a", 950);
        reportAndClose(950);
        pipeline.live("a", 5_000);

        assertThat(reportAndClose(880).getEfficiency()).isEqualTo(1);
    }

    @Test
    void aGapInTheReportsDoesNotSwellTheCommands() {
        for (int step = 0; step < 12; step++) {
            pipeline.runTo(10 * step + 3);
            pipeline.live("a", step == 0 ? 950 : 100);
            if (step == 0) {
                pipeline.report("a", 950);
            }
        }

        assertThat(pipeline.work("a")).hasSize(11).allMatch(work -> work < 106);
    }

    @Test
    void workThatWasMissedBeforeAGapInTheReportsIsNotCountedAgainAfterIt() {
        pipeline.live("a", 100);
        for (int step = 0; step < 13; step++) {
            reportAndClose(100);
        }
        pipeline.runTo(200);
        pipeline.live("a", 0);
        pipeline.runTo(280);
        assertThat(last().getQueueDepth()).isNull();
        for (int step = 0; step < 15; step++) {
            assertThat(reportAndClose(100).getWork()).isPositive();
        }

        assertThat(missed()).isEqualTo(100);
    }

    @Test
    void aDepthThatIsNextToNothingLeavesTheNumbersWhole() {
        for (int step = 0; step < 30; step++) {
            reportAndClose(1e-322);
        }
        pipeline.live("a", 95);

        assertThat(reportAndClose(95).getWork()).isBetween(9.0, 20.0);
    }

    @Test
    void aKeyThatOnlyHadAStartUpTimeReturnsToThePapersModelWithoutIt() {
        try (Pipeline slow = new Pipeline(OA, Duration.ofSeconds(2), Duration.ofSeconds(25))) {
            slow.live("a", 0);
            slow.runTo(12);
            pipeline.now = slow.now;
            pipeline.restart(OA, slow.stored());
        }
        pipeline.send("a", new JobArrival(START.minusSeconds(500), 100.0, null, null), pipeline.now);
        pipeline.runTo(32);

        assertThat(pipeline.work("a")).as("late work gets a full deadline").containsExactly(10.0, 10.0);
    }
}
