package las.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import las.core.internal.engine.Policies;
import las.core.internal.state.StateReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A policy keeps its state when a setting changes that the state does not depend on. */
class SettingsChangeTest {
    private static Settings change(Settings settings, UnaryOperator<Settings.Builder> change) {
        return change.apply(settings.toBuilder()).build();
    }

    /** Every setting that {@code policy} does not use has another value. */
    private static Settings withUnusedChanged(Settings settings) {
        PolicyKind policy = settings.policy();
        Settings.Builder changed = settings.toBuilder();
        if (settings.shiftSteps() == 0) {
            changed.shiftSlack(0.5);
        }
        if (policy != PolicyKind.SPLIT) {
            changed.splitK(7).splitOffset(5);
        }
        if (policy != PolicyKind.ADAPTIVE) {
            changed.maxRegret(3);
        }
        if (!List.of(PolicyKind.LAS, PolicyKind.SPLIT, PolicyKind.ADAPTIVE).contains(policy)) {
            changed.epsilon(0.9).alpha(policy == PolicyKind.QOA ? settings.alpha() : 2);
        }
        return changed.build();
    }

    private static Map<Long, byte[]> learnt(Settings settings) {
        Scheduler scheduler = new Scheduler(settings, Cases.KEY);
        SplittableRandom random = new SplittableRandom(31);
        IntStream.range(0, 200).forEach(step -> scheduler.step(step, random.nextInt(20, 80)));
        Pages store = new Pages();
        scheduler.saveChanges(store);
        return store.pages;
    }

    private static double[] next(Settings settings, Map<Long, byte[]> pages) {
        Scheduler scheduler = Scheduler.restore(settings, Cases.KEY, pages);
        return IntStream.range(200, 230)
                .mapToDouble(
                        step -> scheduler.step(step, StoredStateTest.work(step)).work())
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("las.core.StoredStateTest#names")
    void aSettingThatIsNotUsedChangesNoCommand(String name) throws IOException {
        Settings settings = StoredStateTest.settings(name);
        for (Map<Long, byte[]> pages : List.of(learnt(settings), StoredStateTest.format1(name))) {
            assertThat(next(withUnusedChanged(settings), pages)).isEqualTo(next(settings, pages));
        }
    }

    /** With so loose a guard and ceiling, the commands show only what the mixer has learnt. */
    @Test
    void adaptiveKeepsWhatItLearntUnderAnotherAlphaEpsilonOrRegret() {
        Settings settings =
                Cases.settings(PolicyKind.ADAPTIVE, 6).maxRegret(1e6).build();
        Map<Long, byte[]> pages = learnt(settings);
        double[] undisturbed = next(settings, pages);

        assertThat(next(change(settings, s -> s.alpha(2).epsilon(0.01).maxRegret(1e5)), pages))
                .isEqualTo(undisturbed);
        assertThat(next(settings, learnt(change(settings, s -> s.policy(PolicyKind.LAS)))))
                .isNotEqualTo(undisturbed);
    }

    @ParameterizedTest
    @EnumSource(names = {"BKP", "LAS", "LAS_TRUST", "SPLIT", "ADAPTIVE"})
    void format1IsNeverTakenForTheStateOfAnotherDeadlineOrPolicy(PolicyKind policy) throws IOException {
        StateReader page =
                new StateReader(StoredStateTest.format1(policy.id())).page(0).orElseThrow();
        page.getLong();
        page.getLong();
        long fingerprint = page.getLong();

        for (PolicyKind other : PolicyKind.values()) {
            for (int deadline = 1; deadline <= 100; deadline++) {
                assertThat(Policies.canContinue(Cases.settings(other, deadline).build(), fingerprint, 1))
                        .isEqualTo(other == policy && deadline == 4);
            }
        }
    }

    /** The fingerprints are those that release 0.1.0 gives {@code adaptive} with a deadline of 20 steps. */
    @Test
    void format1FitsWhenOneSettingThatWasNotTheDefaultHasChanged() {
        Settings now = Settings.builder().build();
        long epsilonOfAHalf = -8894887211623115994L;
        long splitKOf9 = -7466209167806842547L;
        long alphaOf2Point5AndEpsilonOfAHalf = -7492847572877136179L;

        assertThat(Policies.canContinue(now, epsilonOfAHalf, 1)).isTrue();
        assertThat(Policies.canContinue(now, splitKOf9, 1)).isTrue();
        assertThat(Policies.canContinue(change(now, s -> s.epsilon(0.5)), alphaOf2Point5AndEpsilonOfAHalf, 1))
                .isTrue();
        assertThat(Policies.canContinue(now, alphaOf2Point5AndEpsilonOfAHalf, 1))
                .as("two changes cannot be told from another deadline")
                .isFalse();
    }

    @Test
    void aSettingThatTheStateDependsOnChangesTheFingerprint() {
        Settings split = Cases.settings(PolicyKind.SPLIT, 8).build();

        assertThat(List.of(
                        split,
                        change(split, s -> s.policy(PolicyKind.LAS)),
                        change(split, s -> s.deadline(Duration.ofHours(9))),
                        change(split, s -> s.splitK(4)),
                        change(split, s -> s.splitOffset(1)),
                        change(split, s -> s.shiftTolerance(0.25))))
                .extracting(Policies::fingerprint)
                .doesNotHaveDuplicates();
    }
}
