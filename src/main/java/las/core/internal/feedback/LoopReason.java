package las.core.internal.feedback;

import las.core.internal.hardware.Pool;
import las.core.internal.policy.Reason;
import org.jspecify.annotations.Nullable;

/** Tells where a {@link ClosedLoop}, rather than its policy, has settled a command. */
final class LoopReason {
    private LoopReason() {}

    /**
     * Null where the work is what the policy asked for. All amounts are in work per step.
     *
     * @param safe the {@link SafePace}
     * @param work what is to be done
     * @param behind whether some of the work that waits is past its due step
     */
    static @Nullable Reason ofWork(double asked, double safe, double work, boolean behind) {
        if (Reason.exceeds(work, Math.max(asked, safe))) {
            return Reason.UNCONFIRMED;
        }
        if (behind) {
            return Reason.CATCHING_UP;
        }
        return safe > 0 && !Reason.exceeds(asked, safe) ? Reason.DEADLINE : null;
    }

    /** {@code otherwise} where {@code replicas} is no more than the {@code planned} count made whole. */
    static @Nullable Reason ofCount(Pool pool, int replicas, double planned, @Nullable Reason otherwise) {
        if (Math.abs(replicas - planned) < 1) {
            return otherwise;
        }
        return replicas == pool.min() && replicas > planned ? Reason.MINIMUM : Reason.HELD;
    }
}
