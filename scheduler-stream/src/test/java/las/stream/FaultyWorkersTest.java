package las.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import las.core.PolicyKind;
import las.stream.SimulatedPool.Reports;
import las.stream.SimulatedPool.Result;
import las.stream.SimulatedPool.Traffic;
import las.stream.SimulatedPool.Workers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The promise, for the requests of a {@link SimulatedPool} whose workers do not do as they are told. */
class FaultyWorkersTest {
    /** With {@code -Dlas.seeds}, it also prints the worst figures. */
    private static final int SEEDS = Integer.getInteger("las.seeds", 3);

    enum Fault {
        AS_STATED(new Workers(1, 0, 0, 100), 0.002),
        SLOWER(new Workers(0.75, 0, 0, 100), 0.02),
        TWICE_AS_FAST(new Workers(2, 0, 0, 100), 0.02),
        SLOW_TO_START(new Workers(1, 3 * SimulatedPool.STEP_MILLIS, 0, 100), 0.01),
        STALL(new Workers(1, 0, 5 * SimulatedPool.STEP_MILLIS, 100), 0.2),
        SLOWER_AND_COMMITTING_SELDOM(new Workers(0.75, 0, 0, 5_000), 0.02);

        final double speed;
        final int startupMillis;
        final int stallMillis;
        final int commitMillis;
        final double mostLate;

        Workers workers() {
            return new Workers(speed, startupMillis, stallMillis, commitMillis);
        }

        Fault(Workers workers, double mostLate) {
            speed = workers.speed();
            startupMillis = workers.startupMillis();
            stallMillis = workers.stallMillis();
            commitMillis = workers.commitMillis();
            this.mostLate = mostLate;
        }
    }

    private static void check(Fault fault, Reports reports, Result result) {
        assertThat(result.lateShare()).as("late, in %s", result).isLessThanOrEqualTo(fault.mostLate);
        assertThat(result.unserved()).as("unserved").isZero();
        assertThat(result.replicasLeft()).as("replicas at the end").isZero();
        assertThat(result.idleWhileWaiting())
                .as("commands of 0 while work waited")
                .isZero();
        if (fault == Fault.STALL) {
            assertThat(result.lateAfterStall())
                    .as("late from a deadline after the stall")
                    .isZero();
        }
        // Work that is done but not committed cannot be told from work that waits, nor an undated line from a fresh
        // one.
        if (fault != Fault.SLOWER_AND_COMMITTING_SELDOM && reports != Reports.UNDATED) {
            assertThat(result.counted())
                    .as("missed work, beside the requests that were late")
                    .isCloseTo(result.late(), within((fault == Fault.STALL ? 0.03 : 0.002) * result.requests()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void requestsKeepTheirDeadlineAtLittleCostWhateverBecomesOfTheReports(Fault fault) {
        for (Traffic traffic : List.of(Traffic.STEADY, Traffic.BURSTY)) {
            for (Reports reports : List.of(Reports.ALL, Reports.UNRELIABLE, Reports.UNDATED)) {
                double worstLate = 0;
                double worstPaid = 0;
                for (int seed = 0; seed < SEEDS; seed++) {
                    Result result = SimulatedPool.run(PolicyKind.ADAPTIVE, fault.workers(), traffic, reports, seed);

                    check(fault, reports, result);
                    worstLate = Math.max(worstLate, result.lateShare());
                    worstPaid = Math.max(worstPaid, result.paid());
                    // Lines that are late and do not say so look like shortfalls, and the margin for those adds to each
                    // start.
                    boolean misled =
                            reports == Reports.UNDATED && fault == Fault.SLOW_TO_START && traffic == Traffic.BURSTY;
                    assertThat(result.paid()).as("capacity paid for").isLessThanOrEqualTo(misled ? 1.9 : 1.5);
                }
                if (System.getProperty("las.seeds") != null) {
                    System.out.printf(
                            "%s, %s, %s: at worst %.2f%% late, and %.2f paid%n",
                            fault, traffic, reports, 100 * worstLate, worstPaid);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void soTheyDoWhenTheSchedulerHoldsTheCount(Fault fault) {
        for (Traffic traffic : Traffic.values()) {
            for (int seed = 0; seed < SEEDS; seed++) {
                Reports reports = seed % 2 == 0 ? Reports.ALL : Reports.UNRELIABLE;
                Result result = SimulatedPool.run(PolicyKind.ADAPTIVE, fault.workers(), traffic, reports, seed, true);

                check(fault, Reports.ALL, result);
                if (traffic == Traffic.STEADY || traffic == Traffic.BURSTY) {
                    assertThat(result.paid()).as("capacity paid for").isLessThanOrEqualTo(1.5);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void soTheyDoUnderEveryPolicy(PolicyKind policy) {
        for (Fault fault : List.of(Fault.SLOWER, Fault.SLOW_TO_START, Fault.STALL)) {
            check(fault, Reports.ALL, SimulatedPool.run(policy, fault.workers(), Traffic.BURSTY, Reports.ALL, 7));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LIGHT", "BURSTS_ALONE"})
    void andWithOneOrTwoReplicasOrNoneBetweenBursts(Traffic traffic) {
        for (Fault fault : Fault.values()) {
            check(fault, Reports.ALL, SimulatedPool.run(PolicyKind.ADAPTIVE, fault.workers(), traffic, Reports.ALL, 3));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SLOWER", "SLOW_TO_START"})
    void withoutFeedbackTheSameWorkersAreLateAndNothingIsCounted(Fault fault) {
        Result result = SimulatedPool.run(PolicyKind.ADAPTIVE, fault.workers(), Traffic.BURSTY, Reports.NONE, 0);

        assertThat(result.lateShare()).isGreaterThan(0.1);
        assertThat(result.counted()).isZero();
    }
}
