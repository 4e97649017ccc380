package las.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import las.avro.JobArrival;
import las.avro.LessonPart;
import las.avro.ReplayMark;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Scheduler;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Steps last ten minutes, and count from the test's start. The traffic is generated. */
class LessonsTest {
    private static final Duration STEP = Duration.ofMinutes(10);
    private static final int DAY = 144;
    private static final int PAST = 9 * DAY;
    private static final long FIRST_STEP = Pipeline.START.getEpochSecond() / STEP.toSeconds();
    private static final Settings SETTINGS = Settings.builder().step(STEP).build();

    private Pipeline pipeline = start();

    private static Pipeline start() {
        Pipeline started = new Pipeline(Pipeline.settings(PolicyKind.ADAPTIVE).build());
        started.idleTimeout = Duration.ofDays(8);
        started.restart(SETTINGS, Map.of());
        return started;
    }

    @AfterEach
    void close() {
        pipeline.close();
    }

    /** Each day has a quiet morning, a rise with a batch in it, and a quiet end, so no backlog passes to the next. */
    private static double work(int step) {
        int slot = Math.floorMod(step, DAY);
        double usual = slot < 10 || slot > 115 ? 0 : slot >= 70 && slot < 78 ? 900 : 20 + slot;
        return Math.round(usual * (0.9 + 0.2 * new SplittableRandom(step).nextDouble()));
    }

    private static Instant startOf(int step) {
        return Pipeline.START.plus(STEP.multipliedBy(step));
    }

    private void part(long id, int index, int from, int to, boolean last) {
        List<Double> work =
                IntStream.range(from, to).mapToObj(LessonsTest::work).toList();
        send(new ReplayMark(id, STEP.toMillis(), 0L, last, new LessonPart(index, FIRST_STEP + from, work)), 0);
    }

    private void send(ReplayMark mark, double work) {
        pipeline.send("a", new JobArrival(pipeline.now, work, null, mark), pipeline.now);
    }

    private void teach(int until) {
        part(1, 0, -PAST, -DAY * 5 + 1, false);
        part(1, 1, -DAY * 5 + 1, until, true);
    }

    private void live(int from, int to) {
        for (int step = from; step < to; step++) {
            pipeline.now = startOf(step).plusSeconds(5);
            pipeline.live("a", work(step));
            pipeline.now = startOf(step + 1).plusSeconds(3);
            pipeline.tick();
        }
    }

    /** The commands of the first day, on a new pipeline that {@code before} has prepared. */
    private List<Double> firstDay(Consumer<Pipeline> before) {
        pipeline.close();
        pipeline = start();
        before.accept(pipeline);
        live(0, DAY);
        assertThat(pipeline.commands()).hasSize(DAY).allMatch(command -> command.getReplayId() == null);
        return pipeline.work("a");
    }

    private static double energy(List<Double> work) {
        return work.stream().mapToDouble(done -> done * done * done).sum();
    }

    private static List<Double> backtestsLastDay(Settings settings) {
        Scheduler backtest = new Scheduler(settings, "a");
        return IntStream.range(-PAST, DAY)
                .mapToObj(step -> backtest.step(FIRST_STEP + step, work(step)).work())
                .toList()
                .subList(PAST, PAST + DAY);
    }

    private List<Double> taughtDay(Settings settings, int until) {
        return firstDay(running -> {
            running.restart(settings);
            teach(until);
        });
    }

    /** With a speed limit there is no regret guard. */
    @Test
    void theFirstDayGetsTheVeryCommandsOfTheBacktestsLast() {
        Settings limited = SETTINGS.toBuilder().maxSpeed(1e6).build();

        assertThat(taughtDay(limited, 0))
                .zipSatisfy(
                        backtestsLastDay(limited),
                        (live, expected) -> assertThat(live).isCloseTo(expected, offset(1e-6)));
    }

    @Test
    void aKeyLearnsUnderItsOwnSettings() {
        Settings own =
                SETTINGS.toBuilder().deadline(Duration.ofHours(1)).maxSpeed(1e6).build();

        assertThat(firstDay(running -> {
                    KeySettingsTest.set(running, "a", "deadline=1h max-speed=1000000");
                    teach(0);
                }))
                .zipSatisfy(
                        backtestsLastDay(own),
                        (live, expected) -> assertThat(live).isCloseTo(expected, offset(1e-6)));
    }

    @Test
    void aLessonCostsWhatTheBacktestDoesAlsoAfterAGap() {
        double backtest = energy(backtestsLastDay(SETTINGS));

        assertThat(energy(taughtDay(SETTINGS, 0))).isCloseTo(backtest, withinPercentage(0.5));
        assertThat(energy(taughtDay(SETTINGS, -DAY - 50))).isCloseTo(backtest, withinPercentage(3));
        assertThat(energy(firstDay(unused -> {}))).isGreaterThan(1.3 * backtest);
    }

    /** The account of the regret guard is not learnt, so the first day has no savings to spend. */
    @Test
    void aLessonThatMisleadsStaysWithinTheBoundOverOa() {
        List<Double> oa = firstDay(running ->
                running.restart(SETTINGS.toBuilder().policy(PolicyKind.OA).build()));
        List<Double> flood = IntStream.range(-PAST, 0)
                .mapToObj(step -> 1000 * work(step + 40))
                .toList();

        List<Double> misled = firstDay(running -> {
            running.restart(SETTINGS.toBuilder().maxRegret(0.25).build());
            send(new ReplayMark(1L, STEP.toMillis(), 0L, true, new LessonPart(0, FIRST_STEP - PAST, flood)), 0);
        });

        assertThat(energy(misled)).isLessThanOrEqualTo(1.25 * energy(oa));
    }

    @Test
    void aRepeatARestartAndAnUnfinishedLessonChangeNothing() {
        List<Double> once = firstDay(unused -> teach(0));

        assertThat(firstDay(running -> {
                    part(7, 0, -PAST, -100, false);
                    teach(0);
                    part(1, 0, -PAST, -77, false);
                    running.restart(SETTINGS);
                    part(1, 1, -77, 0, true);
                    part(8, 0, -50, -20, false);
                    running.restart(SETTINGS);
                }))
                .isEqualTo(once);
        assertThat(firstDay(unused -> part(1, 0, -PAST, -1, false))).isEqualTo(firstDay(unused -> {}));
        assertThat(pipeline.deadLetters()).isEmpty();
    }

    @Test
    void aNewKeyGetsNoCommandAndKeepsItsLessonPastTheIdleTimeout() {
        teach(0);
        pipeline.now = startOf(21 * DAY);
        pipeline.tick();
        pipeline.restart(SETTINGS);
        assertThat(pipeline.commands()).isEmpty();

        live(21 * DAY + 72, 21 * DAY + 73);

        assertThat(pipeline.commands().get(0).getPredictedWork()).isCloseTo(900, withinPercentage(15));
    }

    @Test
    void aLessonThatNoTrafficFollowsIsRemovedInTheEnd() {
        teach(0);
        part(2, 0, -9, -5, false);
        assertThat(pipeline.storedOfKeys()).isNotEmpty();

        pipeline.now = startOf(91 * DAY);
        pipeline.tick();

        assertThat(pipeline.storedOfKeys()).isEmpty();
    }

    @Test
    void aRunningKeyKeepsEveryDeadlineAndARestartKeepsWhatItTookUp() {
        List<List<Double>> runs = List.of(taughtAtItsPeak(false), taughtAtItsPeak(true));

        assertThat(runs.get(1)).isEqualTo(runs.get(0));
        double arrived = 0;
        double done = 0;
        double due = 0;
        for (int step = 0; step < DAY; step++) {
            arrived += work(step);
            due += step + 1 < SETTINGS.deadlineSteps() ? 0 : work(step + 1 - SETTINGS.deadlineSteps());
            done += runs.get(0).get(step);
            assertThat(done).isBetween(due - 1e-6, arrived + 1e-6);
        }
        assertThat(pipeline.commands())
                .map(SpeedCommand::getPredictedWork)
                .satisfies(predicted -> assertThat(predicted.subList(0, 75)).containsOnlyNulls())
                .satisfies(predicted -> assertThat(predicted.subList(75, DAY)).doesNotContainNull());
    }

    private List<Double> taughtAtItsPeak(boolean restart) {
        pipeline.close();
        pipeline = start();
        live(0, 75);
        assertThat(pipeline.commands().get(74).getBacklog()).isGreaterThan(1000);
        teach(0);
        live(75, 80);
        if (restart) {
            pipeline.restart(SETTINGS);
        }
        live(80, DAY);
        return pipeline.work("a");
    }

    @Test
    void aShortLessonLeavesTheRestOfTheDayAsTheKeyKnewIt() {
        live(0, DAY);
        part(1, 0, -30, -20, true);

        live(DAY, DAY + 73);

        assertThat(pipeline.commands().get(DAY + 72).getPredictedWork()).isCloseTo(900, withinPercentage(15));
    }

    @Test
    void aBadPartIsADeadLetterAndTeachesNothing() {
        long millis = STEP.toMillis();
        part(1, 0, -PAST, -DAY, false);
        part(1, 2, -DAY, 0, true);
        part(2, 1, -DAY, 0, true);
        part(1, 1, -DAY + 1, 0, true);
        part(3, 0, -5, 50, true);
        part(3, 0, -5, -5, true);
        send(new ReplayMark(3L, 1000L, 0L, true, new LessonPart(0, FIRST_STEP - DAY, List.of(1.0))), 0);
        send(new ReplayMark(3L, millis, 0L, true, new LessonPart(0, FIRST_STEP - DAY, List.of(Double.NaN))), 0);
        send(new ReplayMark(3L, millis, 0L, true, new LessonPart(0, FIRST_STEP - DAY, List.of(1.0))), 5);
        live(0, 1);

        assertThat(pipeline.deadLetters())
                .map(letter ->
                        new String(letter.headers().lastHeader("las.reason").value(), UTF_8))
                .containsExactly(
                        "bad-replay",
                        "bad-replay",
                        "bad-replay",
                        "bad-time",
                        "bad-replay",
                        "bad-replay",
                        "bad-work",
                        "bad-replay");
        assertThat(pipeline.commands().get(0).getPredictedWork()).isNull();
    }

    /** Format 1 stored this after the first part of {@link #teach}. */
    @Test
    void format1GoesOnWhereItStopped() throws IOException {
        Map<Bytes, byte[]> stored = new TreeMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/stored/lesson-1.txt"))) {
            String[] parts = line.split(" ", -1);
            stored.put(
                    Bytes.wrap(HexFormat.of().parseHex(parts[0])),
                    HexFormat.of().parseHex(parts[1]));
        }
        pipeline.restart(SETTINGS, stored);

        part(1, 1, -DAY * 5 + 1, -DAY * 5 + 2, true);
        live(72, 73);

        assertThat(pipeline.deadLetters()).isEmpty();
        assertThat(pipeline.commands().get(0).getPredictedWork()).isCloseTo(900, withinPercentage(15));
    }
}
