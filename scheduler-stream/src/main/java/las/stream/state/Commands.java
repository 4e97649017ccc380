package las.stream.state;

import java.time.Instant;
import las.avro.SpeedCommand;
import las.core.Settings;
import las.core.internal.engine.Outcome;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.policy.Runner;
import las.stream.clock.Timing;
import las.stream.settings.SchedulerSettings;
import org.jspecify.annotations.Nullable;

/** Writes what a scheduler decided as the command that goes out. */
final class Commands {
    private Commands() {}

    /**
     * With a silent source the command is valid for no time. Every actuator ignores an expired command and falls back,
     * also one that knows nothing of heartbeats.
     */
    static SpeedCommand of(
            StateId id,
            SchedulerSettings ofKey,
            long step,
            Outcome outcome,
            double lateWork,
            @Nullable String silentSource,
            @Nullable Long sourceAgeMillis) {
        Settings settings = ofKey.settings();
        Timing timing = ofKey.timing();
        Runner.Result result = outcome.result();
        ClosedLoop.Reading reading = outcome.reading();
        return new SpeedCommand(
                id.key(),
                step,
                Instant.ofEpochMilli(timing.closeMillis(step)),
                Instant.ofEpochMilli(timing.closeMillis(silentSource == null ? step + 1 : step)),
                result.work(),
                Math.min(result.work() / settings.step().toSeconds(), settings.maxSpeed()),
                outcome.backlog(),
                settings.policy().id(),
                result.limited(),
                result.arrived(),
                lateWork,
                result.missed(),
                Double.isNaN(outcome.predicted()) ? null : outcome.predicted(),
                outcome.predictionIssuedAt(),
                id.replayOrNull(),
                reading == null ? null : reading.depth(),
                reading == null ? null : reading.efficiency(),
                reading == null ? null : reading.marginMillis(),
                silentSource,
                outcome.replicas(),
                outcome.reason().id(),
                outcome.oldestWaitMillis(),
                sourceAgeMillis,
                ofKey.own().isEmpty() ? null : ofKey.own().values());
    }
}
