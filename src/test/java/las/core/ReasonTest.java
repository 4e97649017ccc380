package las.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import las.core.internal.engine.KeyScheduler;
import las.core.internal.engine.Outcome;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.feedback.Measurement;
import las.core.internal.hardware.Pool;
import las.core.internal.policy.Reason;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Holds each step's reason and oldest wait to a queue that the test keeps for itself. */
class ReasonTest {
    private static final long HOUR = 3_600_000;
    private static final List<PolicyKind> POLICIES = List.of(PolicyKind.values());
    private static final int DEADLINE = 8;
    private static final int STEPS = 80;
    private static final double CLOSE = 1e-6;

    /** Whole jobs, served earliest deadline first. */
    private static final class Queue {
        final List<Job> jobs = new ArrayList<>();

        void add(Job job) {
            if (job.work() > 0) {
                jobs.add(job);
                jobs.sort(Comparator.comparingLong(Job::endStep));
            }
        }

        void serve(double work) {
            for (double left = work; left > 0 && !jobs.isEmpty(); ) {
                Job first = jobs.remove(0);
                if (first.work() > left + 1e-9) {
                    jobs.add(0, new Job(first.release(), first.deadlineSteps(), first.work() - left));
                }
                left -= first.work();
            }
        }

        double total() {
            return jobs.stream().mapToDouble(Job::work).sum();
        }

        boolean isOverdue(long step) {
            return !jobs.isEmpty() && jobs.get(0).endStep() <= step;
        }

        /** The lowest steady speed that meets each deadline, were they all {@code early} steps sooner. */
        double pace(long step, double early) {
            double sum = 0;
            double pace = 0;
            for (Job job : jobs) {
                sum += job.work();
                pace = Math.max(pace, sum / Math.max(0.5, (double) (job.endStep() - step) - early));
            }
            return pace;
        }

        /** From the start of the oldest job's step to the end of {@code step}. */
        long oldestWait(long step) {
            return oldestWait(step, 0);
        }

        /** The same among the jobs of which more than {@code least} is left. */
        long oldestWait(long step, double least) {
            return HOUR
                    * jobs.stream()
                            .filter(job -> job.work() > least)
                            .mapToLong(job -> step + 1 - job.release())
                            .max()
                            .orElse(0);
        }
    }

    private static KeyScheduler scheduler(Settings settings, @Nullable Pool pool) {
        return new KeyScheduler(settings, LoopTiming.immediate(settings), pool, Cases.KEY);
    }

    private static Job arrival(SplittableRandom random, long step, int deadline) {
        return new Job(step, deadline, step % 40 < 25 && random.nextInt(3) > 0 ? random.nextInt(1, 100) : 0);
    }

    @Test
    void everyPolicyGivesATrueReasonAndWaitWithoutReports() {
        Set<Reason> seen = EnumSet.noneOf(Reason.class);
        for (int seed = 0; seed < 360; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            PolicyKind policy = POLICIES.get(seed % POLICIES.size());
            double limit = random.nextBoolean() ? random.nextDouble(20, 60) : Double.POSITIVE_INFINITY;
            double efficient = random.nextBoolean() ? random.nextDouble(5, 20) : 0;
            boolean shifted = policy == PolicyKind.LAS && random.nextBoolean();
            Settings settings = Cases.settings(policy, DEADLINE)
                    .seasonal(false)
                    .maxSpeed(limit / 3600)
                    .efficientSpeed(efficient / 3600)
                    .shiftTolerance(shifted ? 0.25 : 0)
                    .build();
            KeyScheduler scheduler = scheduler(settings, null);
            boolean predicted = random.nextBoolean();
            if (predicted) {
                Cases.known(Cases.work(random, STEPS)).forEach(scheduler::predict);
            }
            boolean ownDeadlines = policy.honoursOwnDeadlines() && random.nextBoolean();
            Queue queue = new Queue();
            boolean wasLimited = false;
            for (long step = 0; step < STEPS; step++) {
                Job job = arrival(random, step, ownDeadlines ? random.nextInt(1, 20) : DEADLINE);
                queue.add(job);
                Outcome outcome = scheduler.step(step, List.of(job));
                double work = outcome.result().work();
                double pace = queue.pace(step, 0);

                boolean holds = switch (outcome.reason()) {
                    case LIMIT -> Math.abs(work - limit) < CLOSE && queue.total() > work;
                    case IDLE -> work == 0 && queue.total() == 0;
                    case CATCHING_UP -> queue.isOverdue(step) || (wasLimited && queue.total() > 0);
                    case DEADLINE -> Math.abs(work - pace) < CLOSE && !queue.isOverdue(step);
                    case EFFICIENT -> Math.abs(work - Math.min(efficient, queue.total())) < CLOSE && work > pace;
                    case FORECAST ->
                        policy == PolicyKind.ADAPTIVE
                                ? work > Math.max(pace, efficient)
                                : policy.usesForecast() && predicted;
                    case POLICY -> policy != PolicyKind.OA && policy != PolicyKind.ADAPTIVE && work != pace;
                    case MINIMUM, HELD, UNCONFIRMED -> false;
                };
                String where = "seed " + seed + ", step " + step + ": " + outcome;
                assertThat(holds).as(where).isTrue();
                // Jobs with one due step count as old as the oldest of them.
                assertThat(outcome.oldestWaitMillis())
                        .as(where)
                        .isBetween(queue.oldestWait(step), queue.oldestWait(step) + (ownDeadlines ? 19 * HOUR : 0));
                seen.add(outcome.reason());
                wasLimited |= outcome.result().limited();
                queue.serve(work);
            }
        }
        assertThat(EnumSet.complementOf(EnumSet.copyOf(seen)))
                .containsExactly(Reason.MINIMUM, Reason.HELD, Reason.UNCONFIRMED);
    }

    @Test
    void everyPolicyGivesATrueReasonAndWaitOnARealQueueOrAPool() {
        Set<Reason> seen = EnumSet.noneOf(Reason.class);
        for (int seed = 0; seed < 360; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            PolicyKind policy = POLICIES.get(seed % POLICIES.size());
            Pool pool = random.nextBoolean()
                    ? new Pool(5.0 / 3600, Optional.empty(), random.nextInt(3), random.nextInt(6, 30), Duration.ZERO)
                    : null;
            boolean reported = pool == null || random.nextBoolean();
            double efficient = pool == null && random.nextBoolean() ? 15 : 0;
            Settings model = Cases.settings(policy, DEADLINE)
                    .efficientSpeed(efficient / 3600)
                    .build();
            KeyScheduler scheduler = scheduler(pool == null ? model : pool.applyTo(model), pool);
            double share = reported && random.nextBoolean() ? 0.6 : 1;
            Queue queue = new Queue();
            double command = 0;
            int held = pool == null ? 0 : pool.min();
            for (long step = 0; step < STEPS; step++) {
                boolean stalled = reported && seed % 2 == 0 && step >= 20 && step < 32;
                queue.serve(stalled ? 0 : share * command);
                Job job = arrival(random, step, DEADLINE);
                queue.add(job);
                Measurement report = new Measurement((step + 1) * HOUR - 1, queue.total(), List.of());
                Outcome outcome = scheduler.step(step, List.of(job), reported ? report : null);
                command = outcome.result().work();
                var reading = outcome.reading();
                double work = command * (reading == null ? 1 : reading.efficiency());
                double margin = reading == null ? 0 : (double) reading.marginMillis() / HOUR;
                double replica = pool == null ? 0 : 5;
                int replicas = (int) Math.round(command / 5);

                boolean holds = switch (outcome.reason()) {
                    case LIMIT -> pool != null && replicas == pool.max();
                    case MINIMUM -> pool != null && replicas == pool.min() && replicas > 0;
                    case HELD -> pool != null && replicas == held;
                    case UNCONFIRMED -> reported && queue.total() > 0;
                    case IDLE -> command == 0 && queue.total() < CLOSE;
                    case CATCHING_UP -> queue.isOverdue(step);
                    case DEADLINE -> work > 0 && work <= 1.01 * queue.pace(step, margin) + 1.01 * replica;
                    case EFFICIENT -> policy == PolicyKind.ADAPTIVE && work > 0 && work <= 1.01 * efficient;
                    case FORECAST -> policy.usesForecast() && work > 0;
                    case POLICY -> policy != PolicyKind.OA && policy != PolicyKind.ADAPTIVE && work > 0;
                };
                String where = "seed " + seed + ", step " + step + ": " + outcome;
                assertThat(holds).as(where).isTrue();
                // Work comes evenly over its step, and late work is dated as if it had come evenly too.
                if (!queue.isOverdue(step)) {
                    assertThat(outcome.oldestWaitMillis())
                            .as(where)
                            .isBetween(queue.oldestWait(step, 0.01) - HOUR - 1, queue.oldestWait(step));
                }
                seen.add(outcome.reason());
                held = replicas;
            }
        }
        assertThat(seen).containsExactlyInAnyOrder(Reason.values());
    }

    @Test
    void theAgeOfLongOverdueWorkIsNeverTooLowAndSurvivesOtherSettings() {
        Settings settings =
                Cases.settings(PolicyKind.OA, DEADLINE).maxSpeed(10.0 / 3600).build();
        KeyScheduler scheduler = scheduler(settings, null);
        Pages pages = new Pages();
        Queue queue = new Queue();
        for (long step = 0; step < 2000; step++) {
            Job job = new Job(step, settings.deadlineSteps(), 17);
            queue.add(job);
            Outcome outcome = scheduler.step(step, List.of(job));

            assertThat(outcome.oldestWaitMillis()).isBetween(queue.oldestWait(step), queue.oldestWait(step) * 11 / 10);
            queue.serve(outcome.result().work());
            if (step % 7 == 0) {
                settings = settings.toBuilder()
                        .policy(step % 2 == 0 ? PolicyKind.AVR : PolicyKind.OA)
                        .deadline(Duration.ofHours(DEADLINE + Math.min(3, step / 7)))
                        .build();
                scheduler.saveChanges(pages);
                scheduler =
                        KeyScheduler.restore(settings, LoopTiming.immediate(settings), null, Cases.KEY, pages.pages);
            }
        }
    }
}
