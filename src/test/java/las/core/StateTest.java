package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StateTest {
    @Property(tries = 300, seed = "15")
    void anotherPolicyOrDeadlineKeepsTheBacklogAndItsDeadlines(
            @ForAll PolicyKind before, @ForAll PolicyKind after, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Settings settings = Cases.settings(before, random.nextInt(1, 12)).build();
        Series work = Cases.work(random, 60);
        Scheduler scheduler = new Scheduler(settings, Cases.KEY);
        Cases.known(Cases.work(random, 60)).forEach(scheduler::predict);
        Pages store = new Pages();
        List<Job> jobs = new ArrayList<>();
        double[] schedule = new double[72];
        for (int step = 0; step < schedule.length; step++) {
            if (step == 30) {
                settings = Cases.settings(after, random.nextInt(1, 12))
                        .zone(ZoneId.of(random.nextBoolean() ? "UTC" : "Asia/Tokyo"))
                        .build();
            }
            scheduler = store.reload(scheduler, settings);
            jobs.add(new Job(step, settings.deadlineSteps(), work.at(step)));
            schedule[step] = scheduler.step(step, work.at(step)).work();
        }

        Invariants.checkFeasible(jobs, Series.of(0, schedule));
    }

    @Test
    void anotherStepOrANewerFormatIsRefused() {
        Settings settings = Settings.builder().build();
        Pages store = new Pages();
        new Scheduler(settings, Cases.KEY).saveChanges(store);

        assertThatThrownBy(() -> Scheduler.restore(
                        settings.toBuilder().step(Duration.ofMinutes(5)).build(), Cases.KEY, store.pages))
                .hasMessageContaining("saved with a step of 10m");
        store.pages.get(0L)[0] = 3;
        assertThatThrownBy(() -> Scheduler.restore(settings, Cases.KEY, store.pages))
                .hasMessageContaining("has format 3");
    }

    @ParameterizedTest
    @EnumSource(names = {"ADAPTIVE", "LAS", "SPLIT"})
    void bytesPerStepGrowWithNeitherTheSeasonNorTheForecast(PolicyKind policy) {
        double usual = bytesPerStep(policy, 10, 4_000);

        assertThat(bytesPerStep(policy, 1, 4_000)).isLessThanOrEqualTo(usual);
        assertThat(bytesPerStep(policy, 10, 40_000)).isLessThanOrEqualTo(1.01 * usual);
    }

    private static double bytesPerStep(PolicyKind policy, int minutes, int forecastSteps) {
        Duration step = Duration.ofMinutes(minutes);
        Scheduler scheduler = new Scheduler(
                Settings.builder()
                        .policy(policy)
                        .step(step)
                        .deadline(step.multipliedBy(20))
                        .build(),
                Cases.KEY);
        scheduler.predict(new Prediction(
                Instant.EPOCH,
                Series.of(
                        0, IntStream.range(0, forecastSteps).mapToDouble(i -> 5).toArray())));
        Pages store = new Pages();
        for (int i = 0; i < 3_000; i++) {
            store.bytesWritten = i == 1_000 ? 0 : store.bytesWritten;
            scheduler.step(i, 5);
            scheduler.saveChanges(store);
        }
        return (double) store.bytesWritten / 2_000;
    }

    @Test
    void splitDrawsItsOffsetFromTheKey() {
        Settings settings = Cases.settings(PolicyKind.SPLIT, 3).build();
        Series work = Cases.work(new SplittableRandom(4), 60);

        assertThat(IntStream.range(0, 30)
                        .mapToObj(key -> Backtest.run(settings, "host" + key, work, Cases.known(work))
                                .schedule())
                        .distinct())
                .hasSize(settings.splitK());
    }
}
