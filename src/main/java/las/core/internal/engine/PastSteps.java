package las.core.internal.engine;

import java.util.List;
import las.core.Job;
import las.core.internal.feedback.Batch;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.feedback.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * Steps that were decided after a scheduler was saved, for {@link KeyScheduler#restore} to do again. Each has the command
 * that went out, so the backlog comes out as it was, even under other settings or a later release of a policy.
 *
 * @param terms null unless the steps ran on a real queue
 */
public record PastSteps(List<PastSteps.Entry> entries, ClosedLoop.@Nullable Terms terms) {
    public static final PastSteps NONE = new PastSteps(List.of(), null);

    /** What {@link KeyScheduler#step} was given, and the work that it commanded. Only a real queue needs {@code timed}. */
    public record Entry(
            long step,
            List<Job> arrivals,
            List<Batch> timed,
            @Nullable Measurement report,
            double command) {}

    List<Entry> from(long step) {
        return entries.stream().filter(entry -> entry.step() >= step).toList();
    }
}
