package las.stream;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import las.avro.PredictionUpdate;
import las.avro.SpeedCommand;
import las.core.Prediction;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Passes each input record of one partition to its {@link Lanes}, or else on a {@link Detours detour}. */
final class SchedulerProcessor implements Processor<byte[], byte[], byte[], byte[]> {
    static final Duration TICK = Duration.ofMillis(10);

    private static final Duration LOOKS_LIKE_HISTORY = Duration.ofHours(1);

    private final SchedulerTopology parts;
    private final InputChecks checks;
    private final String predictionsTopic;
    private final Warnings warnings = new Warnings();
    private final Detours detours;
    private @Nullable Task task;

    /** Whether the open transaction holds a record that should not wait for the usual commit. */
    private boolean awaited;

    /** What lasts from one {@link #init} to the next. */
    private record Task(ProcessorContext<byte[], byte[]> context, Lanes lanes, ReadProgress progress) {}

    SchedulerProcessor(SchedulerTopology parts) {
        this.parts = parts;
        checks = new InputChecks(parts.settings());
        predictionsTopic = parts.topics().predictions();
        detours = new Detours(parts, warnings);
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        ReadProgress progress = parts.progress().apply(context.taskId().partition());
        Lanes lanes = new Lanes(
                context.getStateStore(SchedulerTopology.STORE),
                parts,
                progress::awaitsPredictions,
                command -> send(context, command));
        context.<CommitHook>getStateStore(CommitHook.NAME).beforeCommit(lanes::save);
        task = new Task(context, lanes, progress);
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, unused -> {
            progress.readUpTo().ifPresent(lanes::closeUpTo);
            lanes.catchUp();
            if (awaited) {
                awaited = false;
                context.commit();
            }
        });
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        Task running = Objects.requireNonNull(task);
        RecordMetadata place = running.context().recordMetadata().orElseThrow();
        running.progress().handled(place.topic(), place.offset(), record.timestamp());
        long now = parts.clock().millis();
        // A sender's clock that runs ahead must not close steps early.
        long sent = Math.min(record.timestamp(), now);
        try {
            String key = InputChecks.key(record.key());
            Detours.checkSize(record);
            if (detours.isMisplaced(record, place)) {
                detours.reroute(running.context(), record, place);
                awaited = true;
            } else if (detours.originalTopic(record, place).equals(predictionsTopic)) {
                predict(running.lanes(), key, InputChecks.decode(parts.predictions(), record.value()), sent, now);
            } else {
                arrive(
                        running.lanes(),
                        key,
                        checks.arrival(InputChecks.decode(parts.arrivals(), record.value()), sent),
                        now);
            }
        } catch (Rejected rejected) {
            detours.bury(running.context(), record, place, rejected);
        }
    }

    @Override
    public void close() {
        if (task != null) {
            task.lanes().close();
            task = null;
        }
    }

    private void arrive(Lanes lanes, String key, Arrival arrival, long now) throws Rejected {
        boolean late = lanes.arrive(key, arrival, now);
        if (late && arrival.replay() == LaneId.LIVE && now - arrival.timeMillis() > LOOKS_LIKE_HISTORY.toMillis()) {
            warnings.warn(
                    "history",
                    () -> "A live arrival for \"" + key + "\" is "
                            + Duration.ofMillis(now - arrival.timeMillis()).toHours()
                            + " h old, so it joins the open step as late work. Send history with `las replay`, or check --zone.");
        }
    }

    private void predict(Lanes lanes, String key, PredictionUpdate update, long sent, long now) throws Rejected {
        LaneId lane = new LaneId(key, InputChecks.replay(update.getReplayId()));
        Prediction prediction;
        try {
            prediction = checks.prediction(update, sent);
        } catch (Rejected rejected) {
            lanes.skipPrediction(lane, now);
            throw rejected;
        }
        boolean history = lane.isLive()
                && prediction.work().endStep() <= parts.timing().stepOf(sent) + 1
                && sent - prediction.issuedAt().toEpochMilli()
                        > LOOKS_LIKE_HISTORY.plus(parts.timing().step()).toMillis();
        lanes.predict(history ? new LaneId(key, LaneId.HISTORY) : lane, prediction, now);
    }

    private void send(ProcessorContext<byte[], byte[]> context, SpeedCommand command) {
        byte[] key = command.getKey().getBytes(StandardCharsets.UTF_8);
        long now = parts.clock().millis();
        awaited |= command.getValidUntil().toEpochMilli() > now;
        context.forward(new Record<>(key, parts.commands().encode(command), now), SchedulerTopology.COMMANDS);
    }
}
