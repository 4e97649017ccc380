package las.stream.input;

import java.time.Duration;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.avro.ReplayMark;
import las.core.Durations;
import las.core.Settings;
import las.schemas.PromptDecoder;
import las.schemas.Warnings;
import las.stream.output.Rejected;
import las.stream.output.Rejected.Reason;
import las.stream.state.Arrival;
import las.stream.state.KeyStates;
import las.stream.state.StateId;
import org.jspecify.annotations.Nullable;

/** Work that arrived, live or in a replay, or past work to learn from. */
record ArrivalInput(PromptDecoder<JobArrival> codec, Settings settings, KeyStates states, Warnings warnings)
        implements InputKind<JobArrival> {
    private static final Duration LOOKS_LIKE_HISTORY = Duration.ofHours(1);
    private static final int LONGEST_SOURCE = 200;
    private static final Duration LONGEST_SILENCE = Duration.ofDays(1);

    @Override
    public void accept(String key, JobArrival record, long sentMillis, long nowMillis) throws Rejected {
        if (record.getReplay() != null && record.getReplay().getLesson() != null) {
            states.learn(key, LessonCheck.checked(record, settings.step(), sentMillis), nowMillis);
            return;
        }
        Arrival arrival = checked(record, sentMillis);
        boolean late = states.arrive(key, arrival, nowMillis);
        long age = nowMillis - arrival.timeMillis();
        if (late && arrival.replay() == StateId.LIVE && age > LOOKS_LIKE_HISTORY.toMillis()) {
            warnings.warn(
                    "history",
                    () -> "A live arrival for \"" + key + "\" is "
                            + Duration.ofMillis(age).toHours()
                            + " h old, so it joins the open step as late work. Send history with `las learn` or `las replay`, or check --zone.");
        }
    }

    private Arrival checked(JobArrival record, long sentMillis) throws Rejected {
        long time = Fields.time("time", record.getTime(), sentMillis);
        double work = Fields.work("work", record.getWork(), Reason.BAD_WORK);
        int deadline =
                record.getDeadlineMillis() == null ? Arrival.USUAL_DEADLINE : deadline(record.getDeadlineMillis());
        ReplayMark mark = record.getReplay();
        if (mark == null) {
            // Work has arrived by the time its record is sent, whatever the clock of its source says.
            return new Arrival(
                    StateId.LIVE,
                    Math.min(time, sentMillis),
                    sentMillis,
                    work,
                    deadline,
                    0,
                    false,
                    heartbeat(record.getHeartbeat()));
        }
        if (mark.getStepMillis() <= 0 || settings.step().toMillis() % mark.getStepMillis() != 0) {
            throw new Rejected(
                    Reason.BAD_REPLAY,
                    "the replay added up its requests over " + mark.getStepMillis()
                            + " ms, which does not divide the scheduler's step. Replay with --step " + step() + ".");
        }
        return new Arrival(
                Fields.replay(mark.getId()),
                time,
                time,
                work,
                deadline,
                mark.getPredictionsSent(),
                mark.getLast(),
                null);
    }

    private static Arrival.@Nullable Heartbeat heartbeat(@Nullable Heartbeat heartbeat) throws Rejected {
        if (heartbeat == null) {
            return null;
        }
        int length = heartbeat.getSource().length();
        long millis = heartbeat.getNextWithinMillis();
        if (length < 1 || length > LONGEST_SOURCE || millis < 0 || millis > LONGEST_SILENCE.toMillis()) {
            throw new Rejected(
                    Reason.BAD_HEARTBEAT,
                    "the heartbeat's source has " + length + " characters, and nextWithinMillis is " + millis
                            + ". Give 1 to " + LONGEST_SOURCE + " characters, and 0 to " + LONGEST_SILENCE.toMillis()
                            + " ms.");
        }
        return new Arrival.Heartbeat(heartbeat.getSource(), millis);
    }

    /** Whether the policy can honour it depends on the key and the step, so the key's state checks that. */
    private int deadline(long millis) throws Rejected {
        long steps = millis / settings.step().toMillis();
        if (steps < 1 || steps > Settings.MAX_DEADLINE_STEPS) {
            throw new Rejected(
                    Reason.BAD_DEADLINE,
                    "deadlineMillis is " + millis + ". Give 1 to " + Settings.MAX_DEADLINE_STEPS + " steps of " + step()
                            + ".");
        }
        return (int) steps;
    }

    private String step() {
        return Durations.format(settings.step());
    }
}
