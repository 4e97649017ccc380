package las.core.internal.engine;

import java.time.Instant;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.policy.Reason;
import las.core.internal.policy.Runner;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link KeyScheduler} decided for one step.
 *
 * @param backlog the work that is left once the command is carried out
 * @param predicted the work that was forecast for the step, or NaN
 * @param predictionIssuedAt null for the built-in forecast, or none
 * @param reading null without a recent queue report
 * @param replicas the count that makes up the command; null unless the workers are a pool
 * @param oldestWaitMillis how long the oldest work has waited; 0 when none waits, and null when its age is unknown
 */
public record Outcome(
        Runner.Result result,
        double backlog,
        double predicted,
        @Nullable Instant predictionIssuedAt,
        ClosedLoop.@Nullable Reading reading,
        @Nullable Integer replicas,
        Reason reason,
        @Nullable Long oldestWaitMillis) {}
