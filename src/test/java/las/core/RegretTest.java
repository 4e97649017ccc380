package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.PastSteps;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.feedback.Measurement;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code adaptive} uses at most 1 + γ times the energy of {@code oa}. */
class RegretTest {
    private static final double ROUNDING = 1 + 1e-9;
    private static final double UNGUARDED = 1e6;

    /** A little work and one burst, with a forecast that the burst goes on. */
    private static final Series BURST = Series.of(0, 7, 0, 0, 900);

    private static final List<Prediction> FLOOD =
            Cases.known(Series.of(3, DoubleStream.generate(() -> 900).limit(400).toArray()));

    private static Settings.Builder adaptive(int deadline) {
        return Cases.settings(PolicyKind.ADAPTIVE, deadline);
    }

    private static Settings oa(Settings settings) {
        return settings.toBuilder().policy(PolicyKind.OA).build();
    }

    private static Series schedule(Settings settings, Series work, List<Prediction> predictions) {
        return Backtest.run(settings, Cases.KEY, work, predictions).schedule();
    }

    private static double overOa(Settings settings, Series work, List<Prediction> predictions) {
        return ratio(schedule(settings, work, predictions), schedule(oa(settings), work, List.of()), settings.alpha());
    }

    /** In units of the second schedule's peak, so that no power overflows. */
    private static double ratio(Series schedule, Series other, double alpha) {
        return other.peak() == 0
                ? 1
                : scaled(schedule, 1 / other.peak()).energy(alpha)
                        / scaled(other, 1 / other.peak()).energy(alpha);
    }

    private static Series scaled(Series series, double factor) {
        return Series.of(
                series.firstStep(),
                Arrays.stream(series.toArray()).map(value -> value * factor).toArray());
    }

    @Test
    void aFloodThatNeverComesCostsNoMoreThanTheSetting() {
        assertThat(overOa(adaptive(40).maxRegret(UNGUARDED).build(), BURST, FLOOD))
                .isGreaterThan(800);
        assertThat(overOa(adaptive(40).build(), BURST, FLOOD)).isBetween(20.0, 26.0);
        assertThat(overOa(adaptive(40).maxRegret(0.25).build(), BURST, FLOOD)).isBetween(1.0, 1.25);
    }

    @Property(tries = 600, seed = "21")
    void theBoundHoldsForAnyForecastExponentAndUnit(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double gamma = random.nextInt(10) == 0 ? 0 : Math.pow(10, random.nextDouble(-3, 2));
        Settings settings = adaptive(random.nextInt(1, 40))
                .alpha(random.nextBoolean() ? 3 : random.nextDouble(1.01, 20))
                .epsilon(Math.pow(10, random.nextDouble(-6, 1)))
                .maxRegret(gamma)
                .build();
        double unit = Math.pow(10, random.nextInt(-60, 24));
        Series work = scaled(Cases.work(random, random.nextInt(1, 150)), unit);
        List<Prediction> forecast = Cases.known(scaled(Cases.work(random, 400), unit));

        assertThat(overOa(settings, work, forecast)).isLessThanOrEqualTo((1 + gamma) * ROUNDING);
        assertThat(overOa(settings, work, List.of())).isLessThanOrEqualTo((1 + gamma) * ROUNDING);
        Invariants.checkFeasible(Cases.jobs(work, settings.deadlineSteps()), schedule(settings, work, forecast));
    }

    /** The search keeps each change of the work or the forecast that makes things worse, and so comes near the bound. */
    @ParameterizedTest
    @CsvSource({"0.25, 3, true", "0.25, 3, false", "0.05, 1.5, true", "25, 3, true", "2, 12, true"})
    void aSearchForTheWorstInstanceStopsAtTheBound(double gamma, double alpha, boolean published) {
        Settings.Builder builder = adaptive(12).alpha(alpha);
        Settings settings = (published ? builder.maxRegret(gamma) : builder).build();
        SplittableRandom random = new SplittableRandom(22);
        double[] instance = new double[80];
        double worst = 0;
        for (int round = 0; round < 3_000; round++) {
            double[] changed = instance.clone();
            int from = random.nextInt(changed.length);
            Arrays.fill(
                    changed,
                    from,
                    Math.min(changed.length, from + random.nextInt(1, 8)),
                    random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(4)));
            Series work = Series.of(0, Arrays.copyOf(changed, 40));
            Series forecast = Series.of(0, Arrays.copyOfRange(changed, 40, 80));
            double ratio = overOa(settings, work, published ? Cases.known(forecast) : List.of());
            if (ratio >= worst) {
                worst = ratio;
                instance = changed;
            }
        }

        assertThat(worst).isBetween(1 + 0.6 * gamma, (1 + gamma) * ROUNDING);
    }

    /** Each step takes its own γ, and the state is saved and restored between all steps. */
    @Property(tries = 200, seed = "24")
    void whenTheSettingChangesTheLargestBoundsTheRun(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings = adaptive(random.nextInt(2, 20)).build();
        double largest = random.nextDouble(2);
        Series work = Cases.work(random, random.nextInt(1, 60));
        Scheduler scheduler = new Scheduler(settings, Cases.KEY);
        Cases.known(scaled(Cases.work(random, 200), 100)).forEach(scheduler::predict);
        Pages store = new Pages();
        double[] schedule = new double[work.length() + settings.deadlineSteps()];
        for (int step = 0; step < schedule.length; step++) {
            double gamma = random.nextBoolean() ? largest : random.nextDouble(largest);
            scheduler = store.reload(
                    scheduler, settings.toBuilder().maxRegret(gamma).build());
            schedule[step] = scheduler.step(step, work.at(step)).work();
        }

        assertThat(ratio(Series.of(0, schedule), schedule(oa(settings), work, List.of()), 3))
                .isLessThanOrEqualTo((1 + largest) * ROUNDING);
    }

    @Test
    void aForecastRaisesTheDefaultFromItsIssueTimeAndForGood() {
        Settings settings = adaptive(20).build();
        Series work =
                Series.of(0, IntStream.range(0, 90).mapToDouble(step -> 50).toArray());
        List<Prediction> expired = List.of(new Prediction(settings.startOf(0), Series.of(0, 50.0)));
        List<Prediction> notYetIssued = List.of(new Prediction(settings.startOf(200), Series.of(200, 0.0)));
        Settings loose = adaptive(20).maxRegret(25).build();
        Settings tight = adaptive(20).maxRegret(0.25).build();

        assertThat(Invariants.check(settings, work, expired))
                .isEqualTo(schedule(loose, work, expired))
                .isNotEqualTo(schedule(tight, work, expired));
        assertThat(schedule(settings, work, notYetIssued))
                .isEqualTo(schedule(tight, work, notYetIssued))
                .isNotEqualTo(schedule(loose, work, notYetIssued));
    }

    /** A restore decides the steps since the last save again, under the new γ, but they have cost what they cost. */
    @Test
    void stepsThatAreRedoneUnderALowerSettingAreBookedAsTheyRan() {
        Settings before = adaptive(40).maxRegret(25).build();
        Settings after = adaptive(40).maxRegret(5).build();
        LoopTiming timing = LoopTiming.immediate(before);
        KeyScheduler running = new KeyScheduler(before, timing, null, Cases.KEY);
        FLOOD.forEach(running::predict);
        Pages saved = new Pages();
        running.saveChanges(saved);
        List<PastSteps.Entry> past = new ArrayList<>();
        for (int step = 0; step < 4; step++) {
            List<Job> arrivals = List.of(new Job(step, 40, BURST.at(step)));
            past.add(new PastSteps.Entry(
                    step,
                    arrivals,
                    List.of(),
                    null,
                    running.step(step, arrivals).result().work()));
            if (step == 0) {
                running.saveChanges(saved);
            }
        }

        KeyScheduler redone =
                KeyScheduler.restore(after, timing, null, Cases.KEY, saved.pages, new PastSteps(past, null));
        KeyScheduler undisturbed = running.under(after, timing, null, Cases.KEY);

        for (int step = 4; step < 60; step++) {
            List<Job> arrivals = List.of(new Job(step, 40, step < 10 ? 900 : 0));
            assertThat(redone.step(step, arrivals).result().work())
                    .isCloseTo(undisturbed.step(step, arrivals).result().work(), within(1e-6));
        }
    }

    /** Format 1 has a backlog and no account. OA, given the same backlog, is the yardstick from then on. */
    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "avr"})
    void stateFromFormat1IsBoundedFromItsFirstStep(String savedBy) throws IOException {
        Map<Long, byte[]> pages = StoredStateTest.format1(savedBy);
        Settings settings = adaptive(4).maxRegret(0.1).build();
        Series plain = afterFormat1(oa(settings), pages);

        assertThat(ratio(afterFormat1(adaptive(4).maxRegret(UNGUARDED).build(), pages), plain, 3))
                .isGreaterThan(1.5);
        assertThat(ratio(afterFormat1(settings, pages), plain, 3)).isBetween(1.0, 1.1 * ROUNDING);
    }

    private static Series afterFormat1(Settings settings, Map<Long, byte[]> pages) {
        Scheduler scheduler = Scheduler.restore(settings, Cases.KEY, pages);
        scheduler.predict(new Prediction(settings.startOf(200), Series.of(201, 1e4, 1e4, 1e4, 1e4)));
        return Series.of(
                0,
                IntStream.range(200, 206)
                        .mapToDouble(step ->
                                scheduler.step(step, step == 200 ? 30 : 0).work())
                        .toArray());
    }

    /**
     * The work grows from 1e-30 to 1e25, so speed^20 leaves a double at both ends. The forecast is right all that time, and
     * then promises that a last burst goes on.
     */
    @ParameterizedTest
    @ValueSource(doubles = {3, 20})
    void aForecastThatLiesAfterALongHonestLifeStaysWithinTheBound(double alpha) {
        int steps = 100_000;
        double[] forecast = IntStream.range(0, steps + 200)
                .mapToDouble(step -> step < steps ? Math.pow(10, 55.0 * step / steps - 30) : 1e30)
                .toArray();
        Series work = Series.of(0, Arrays.copyOf(forecast, steps + 1));
        List<Prediction> flood = Cases.known(Series.of(0, forecast));
        Settings.Builder settings = adaptive(8).alpha(alpha).seasonal(false);

        assertThat(overOa(settings.maxRegret(UNGUARDED).build(), work, flood)).isGreaterThan(10);
        assertThat(overOa(settings.maxRegret(0.25).build(), work, flood)).isBetween(1.01, 1.25 * ROUNDING);
    }

    /** There a lead keeps deadlines, so the guard must not take it away. */
    @Test
    void theGuardIsOffOnHardwareAndOnARealQueue() {
        for (Settings.Builder settings :
                List.of(adaptive(40).maxSpeed(1), adaptive(40).efficientSpeed(1e-4))) {
            assertThat(schedule(settings.maxRegret(0).build(), BURST, FLOOD))
                    .isEqualTo(schedule(settings.maxRegret(UNGUARDED).build(), BURST, FLOOD));
        }
        for (Settings.Builder settings : List.of(adaptive(40), adaptive(40).shiftTolerance(0.1))) {
            assertThat(onARealQueue(settings.maxRegret(0).build()))
                    .isEqualTo(onARealQueue(settings.maxRegret(UNGUARDED).build()));
        }
    }

    private static double[] onARealQueue(Settings settings) {
        KeyScheduler scheduler = new KeyScheduler(settings, LoopTiming.immediate(settings), null, Cases.KEY);
        FLOOD.forEach(scheduler::predict);
        return IntStream.range(0, 20)
                .mapToDouble(step -> scheduler
                        .step(
                                step,
                                List.of(new Job(step, 40, BURST.at(step))),
                                step == 0 ? new Measurement(0, 0, List.of()) : null)
                        .result()
                        .work())
                .toArray();
    }
}
