package las.stream.input;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import las.avro.JobArrival;
import las.avro.LessonPart;
import las.avro.ReplayMark;
import las.core.Durations;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.state.PastWork;

/** The checks of an arrival that carries a part of a lesson. */
final class LessonCheck {
    private static final int MAX_STEPS = 10_000;

    private LessonCheck() {}

    static PastWork checked(JobArrival record, Duration step, long sentMillis) throws Rejected {
        ReplayMark mark = Objects.requireNonNull(record.getReplay());
        LessonPart part = Objects.requireNonNull(mark.getLesson());
        int steps = part.getWork().size();
        if (mark.getStepMillis() != step.toMillis()) {
            throw new Rejected(
                    Reason.BAD_REPLAY,
                    "the lesson has steps of " + mark.getStepMillis()
                            + " ms, which are not the scheduler's. Run `las learn` with --step "
                            + Durations.format(step) + ".");
        }
        if (steps < 1 || steps > MAX_STEPS || record.getWork() != 0) {
            throw new Rejected(
                    Reason.BAD_REPLAY,
                    "the lesson's part has " + steps + " steps, on an arrival of " + record.getWork()
                            + " work. Send 1 to " + MAX_STEPS + " steps, on an arrival of 0.");
        }
        // In doubles, so that a wild step is too early or too late, and does not overflow.
        double start = (double) part.getFirstStep() * step.toMillis();
        Fields.time("the lesson's first step", Instant.ofEpochMilli((long) start), sentMillis);
        Fields.time(
                "the lesson's last step",
                Instant.ofEpochMilli((long) start + (steps - 1) * step.toMillis()),
                sentMillis);
        for (double work : part.getWork()) {
            Fields.work("the work of a step of the lesson", work, Reason.BAD_WORK);
        }
        return new PastWork(
                Fields.replay(mark.getId()), part.getPart(), mark.getLast(), part.getFirstStep(), part.getWork());
    }
}
