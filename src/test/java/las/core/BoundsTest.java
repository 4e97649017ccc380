package las.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import las.core.internal.policy.Parameters;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The theorems, wherever their constants are explicit. */
class BoundsTest {
    private static final double ROUNDING = 1 + 1e-9;

    private record Case(Settings.Builder settings, Series work, Series forecast, double alpha, double optimal) {
        static Case from(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            double alpha = random.nextDouble(1.5, 4);
            Settings.Builder settings = Cases.settings(PolicyKind.AVR, random.nextInt(1, 25))
                    .alpha(alpha)
                    .epsilon(random.nextDouble(0.01, 20))
                    .seasonal(false);
            Series work = Cases.work(random, random.nextInt(1, 120));
            return new Case(
                    settings,
                    work,
                    Cases.work(random, work.length()),
                    alpha,
                    Cases.optimalEnergy(settings.build(), work) * ROUNDING);
        }

        double energy(PolicyKind policy, Series predicted) {
            return Cases.energy(settings.policy(policy).build(), work, Cases.known(predicted));
        }

        double energy(PolicyKind policy) {
            return energy(policy, forecast);
        }
    }

    @Property(tries = 300, seed = "3")
    void theBaselinesAreCompetitive(@ForAll long seed) {
        Case c = Case.from(seed);
        double alpha = c.alpha();
        double q = 2 - 1 / alpha;

        assertThat(c.energy(PolicyKind.AVR)).isLessThanOrEqualTo(Math.pow(2, alpha) * c.optimal());
        assertThat(c.energy(PolicyKind.OA)).isLessThanOrEqualTo(Math.pow(alpha, alpha) * c.optimal());
        assertThat(c.energy(PolicyKind.QOA))
                .isLessThanOrEqualTo(Math.pow(q, alpha)
                        * Math.pow(1 + Math.pow(alpha, -1 / (alpha - 1)), alpha - 1)
                        * c.optimal());
        assertThat(c.energy(PolicyKind.BKP))
                .isLessThanOrEqualTo(2 * Math.pow(alpha / (alpha - 1) * Math.E, alpha) * c.optimal());
    }

    @Property(tries = 300, seed = "4")
    void lasIsConsistent(@ForAll long seed) {
        Case c = Case.from(seed);
        Settings settings = c.settings().build();
        double continuous = ContinuousEnergy.las(settings, c.work(), c.work());

        assertThat(c.energy(PolicyKind.LAS_TRUST, c.work())).isLessThanOrEqualTo(c.optimal() * (1 + 1e-6));
        assertThat(continuous).isLessThanOrEqualTo((1 + settings.epsilon()) * c.optimal());
        assertThat(c.energy(PolicyKind.LAS, c.work())).isLessThanOrEqualTo(continuous * (1 + 1e-6));
    }

    @Property(tries = 300, seed = "5")
    void lasIsRobustAndLasTrustIsSmooth(@ForAll long seed) {
        Case c = Case.from(seed);
        Settings settings = c.settings().build();
        double delta = Parameters.delta(settings);
        double err = new ForecastErrors(settings, c.work(), Cases.known(c.forecast()), 0, 0.5).err();

        assertThat(c.energy(PolicyKind.LAS)).isLessThanOrEqualTo(Math.pow(2 / delta, c.alpha()) * c.optimal());
        assertThat(c.energy(PolicyKind.LAS_TRUST))
                .isLessThanOrEqualTo(
                        Math.pow(1 + delta, c.alpha()) * c.optimal() + Math.pow(12 / delta, c.alpha()) * err);
    }

    /** Step by step, which is far tighter than the bounds on energy that follow from it. */
    @Property(tries = 300, seed = "6")
    void robustPoliciesStayUnderAvrOverDelta(@ForAll long seed) {
        Case c = Case.from(seed);
        double delta = Parameters.delta(c.settings().build());
        Series avr = schedule(c, PolicyKind.AVR);
        Series oa = schedule(c, PolicyKind.OA);
        Series las = schedule(c, PolicyKind.LAS);
        Series split = schedule(c, PolicyKind.SPLIT);
        Series adaptive = schedule(c, PolicyKind.ADAPTIVE);
        double slack = 1e-9 * c.work().peak();
        double lead = 0;
        for (long step = 0; step < avr.endStep(); step++) {
            lead += adaptive.at(step) - oa.at(step);
            assertThat(Math.max(las.at(step), split.at(step))).isLessThanOrEqualTo(avr.at(step) / delta + slack);
            assertThat(adaptive.at(step)).isLessThanOrEqualTo(Math.max(oa.at(step), avr.at(step) / delta) + slack);
            assertThat(lead).as("adaptive's lead over plain OA").isGreaterThanOrEqualTo(-slack);
        }
        assertThat(adaptive.energy(c.alpha()))
                .isLessThanOrEqualTo((Math.pow(c.alpha(), c.alpha()) + Math.pow(2 / delta, c.alpha())) * c.optimal());
    }

    private static Series schedule(Case c, PolicyKind policy) {
        return Backtest.run(c.settings().policy(policy).build(), Cases.KEY, c.work(), Cases.known(c.forecast()))
                .schedule();
    }

    @Test
    void theCeilingHoldsAdaptiveBackWhenAForecastBurstNeverComes() {
        Settings settings = Cases.settings(PolicyKind.ADAPTIVE, 100)
                .epsilon(5)
                .maxRegret(1e6)
                .build();

        Series schedule = Backtest.run(settings, Cases.KEY, Series.of(0, 100), Cases.known(Series.of(0, 100, 1e9)))
                .schedule();

        assertThat(schedule.at(0)).isCloseTo(1 / Parameters.delta(settings), within(1e-9));
    }
}
