package las.core;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import las.core.internal.policy.Runner;
import org.jspecify.annotations.Nullable;

/** What a {@link Scheduler} decided for one step. Amounts are in work units. */
public final class Decision {
    private final Runner.Result result;
    private final double backlog;
    private final double predicted;
    private final @Nullable Instant predictionIssuedAt;

    Decision(Runner.Result result, double backlog, double predicted, @Nullable Instant predictionIssuedAt) {
        this.result = result;
        this.backlog = backlog;
        this.predicted = predicted;
        this.predictionIssuedAt = predictionIssuedAt;
    }

    /** The work that arrived in the step. */
    public double arrived() {
        return result.arrived();
    }

    /** The work to do in the step. */
    public double work() {
        return result.work();
    }

    /** The work that is left afterwards. */
    public double backlog() {
        return backlog;
    }

    /** Whether the speed limit cut the work. */
    public boolean limited() {
        return result.limited();
    }

    /** The work that was due in this step and stays undone. Each unit is counted once. */
    public double missed() {
        return result.missed();
    }

    /** The work that was forecast for the step, if any was. */
    public OptionalDouble predicted() {
        return Double.isNaN(predicted) ? OptionalDouble.empty() : OptionalDouble.of(predicted);
    }

    /** The issue time of the update behind {@link #predicted()}; empty for the built-in forecast. */
    public Optional<Instant> predictionIssuedAt() {
        return Optional.ofNullable(predictionIssuedAt);
    }

    /** What the policy asked for, before the backlog and the limit had their say. */
    double asked() {
        return result.asked();
    }
}
