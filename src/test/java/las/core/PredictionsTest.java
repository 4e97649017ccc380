package las.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PredictionsTest {
    private static final Settings SETTINGS =
            Cases.settings(PolicyKind.ADAPTIVE, 4).seasonal(false).build();

    @Property(tries = 300, seed = "13")
    void eachStepTakesTheNewestUpdateIssuedByItsStart(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Scheduler scheduler = new Scheduler(SETTINGS, Cases.KEY);
        Pages store = new Pages();
        List<Prediction> added = new ArrayList<>();
        for (long step = 0; step < 100; step++) {
            if (step < 30 && step % 10 == 0) {
                List<Prediction> more = Cases.updates(random, SETTINGS, 30);
                more.forEach(scheduler::predict);
                added.addAll(more);
            }
            scheduler = random.nextInt(4) == 0 ? store.reload(scheduler, SETTINGS) : scheduler;
            Prediction newest = null;
            for (Prediction update : added) {
                boolean applies = !update.issuedAt().isAfter(SETTINGS.startOf(step))
                        && update.work().firstStep() <= step
                        && step < update.work().endStep();
                newest =
                        applies && (newest == null || !update.issuedAt().isBefore(newest.issuedAt())) ? update : newest;
            }

            Decision decision = scheduler.step(step, 1);

            assertThat(decision.predicted().orElse(-1))
                    .isEqualTo(newest == null ? -1 : newest.work().at(step));
        }
        scheduler.saveChanges(store);
        assertThat(store.pages).as("past updates are dropped").containsOnlyKeys(0L);
    }

    @Test
    void anUpdateIssuedWithinAStepCountsFromTheNext() {
        List<Prediction> burst =
                List.of(new Prediction(SETTINGS.startOf(1).plusSeconds(1), Series.of(1, 8, 8, 0, 900)));
        Series work = Series.of(0, 8, 8, 8);

        Series informed = Backtest.run(SETTINGS, Cases.KEY, work, burst).schedule();
        Series blind = Backtest.run(SETTINGS, Cases.KEY, work, List.of()).schedule();

        assertThat(informed.at(1)).isEqualTo(blind.at(1));
        assertThat(informed.at(2)).isGreaterThan(blind.at(2));
    }

    @Test
    void lasRunsAnUnknownStepAsAvrAndAPredictedZeroAsExcess() {
        Settings las = SETTINGS.toBuilder().policy(PolicyKind.LAS).build();

        assertThat(Backtest.run(las, Cases.KEY, Series.of(0, 8), List.of())
                        .schedule()
                        .toArray())
                .containsExactly(2, 2, 2, 2);
        assertThat(Backtest.run(las, Cases.KEY, Series.of(0, 8), Cases.known(Series.of(0, 0)))
                        .schedule()
                        .at(1))
                .isGreaterThan(2);
    }
}
