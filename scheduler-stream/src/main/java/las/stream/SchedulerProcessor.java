package las.stream;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import las.avro.PredictionUpdate;
import las.avro.SpeedCommand;
import las.core.Durations;
import las.core.Prediction;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Passes each input record of one partition to its {@link Lanes}, to the dead letters, or to its key's partition. */
final class SchedulerProcessor implements Processor<byte[], byte[], byte[], byte[]> {
    static final Duration TICK = Duration.ofMillis(10);

    /** The header that holds {@code topic:partition:offset} of a dead or rerouted record. */
    private static final String SOURCE = "las.source";

    private static final Duration LOOKS_LIKE_HISTORY = Duration.ofHours(1);

    private final SchedulerTopology parts;
    private final InputChecks checks;
    private final String predictionsTopic;
    private final String reroutedTopic;
    private final Warnings warnings = new Warnings();
    private @Nullable Task task;

    /** Whether the open transaction holds a record that should not wait for the usual commit. */
    private boolean awaited;

    /** What lasts from one {@link #init} to the next. */
    private record Task(ProcessorContext<byte[], byte[]> context, Lanes lanes, ReadProgress progress) {}

    SchedulerProcessor(SchedulerTopology parts) {
        this.parts = parts;
        checks = new InputChecks(parts.settings());
        predictionsTopic = parts.topics().predictions();
        reroutedTopic = parts.topics().rerouted();
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        ReadProgress progress = parts.progress().apply(context.taskId().partition());
        Lanes lanes = new Lanes(
                context.getStateStore(SchedulerTopology.STORE),
                parts.settings(),
                parts.timing(),
                parts.metrics(),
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
        try {
            String key = InputChecks.key(record.key());
            if (!place.topic().equals(reroutedTopic) && parts.home(record.key()) != place.partition()) {
                reroute(running.context(), record, place);
            } else if (originalTopic(record, place).equals(predictionsTopic)) {
                predict(running, key, record);
            } else {
                arrive(running, key, record);
            }
        } catch (Rejected rejected) {
            bury(running.context(), record, place, rejected);
        }
    }

    @Override
    public void close() {
        if (task != null) {
            task.lanes().close();
            task = null;
        }
    }

    private void arrive(Task running, String key, Record<byte[], byte[]> record) throws Rejected {
        long now = parts.clock().millis();
        Arrival arrival = checks.arrival(InputChecks.decode(parts.arrivals(), record.value()), sentMillis(record, now));
        boolean late = running.lanes().arrive(key, arrival, now);
        if (late && arrival.replay() == LaneId.LIVE && now - arrival.timeMillis() > LOOKS_LIKE_HISTORY.toMillis()) {
            warnings.warn(
                    "history",
                    () -> "A live arrival for \"" + key + "\" is "
                            + Durations.format(Duration.ofHours(Duration.ofMillis(now - arrival.timeMillis())
                                    .toHours()))
                            + " old, so it joins the open step as late work. Send history with `las replay`, or check --zone.");
        }
    }

    private void predict(Task running, String key, Record<byte[], byte[]> record) throws Rejected {
        long now = parts.clock().millis();
        PredictionUpdate update = InputChecks.decode(parts.predictions(), record.value());
        LaneId lane = new LaneId(key, InputChecks.replay(update.getReplayId()));
        Prediction prediction;
        try {
            prediction = checks.prediction(update, sentMillis(record, now));
        } catch (Rejected rejected) {
            running.lanes().skipPrediction(lane, now);
            throw rejected;
        }
        running.lanes().predict(lane, prediction, now);
    }

    /** A sender's clock that runs ahead must not close steps early. */
    private static long sentMillis(Record<byte[], byte[]> record, long now) {
        return Math.min(record.timestamp(), now);
    }

    private void send(ProcessorContext<byte[], byte[]> context, SpeedCommand command) {
        byte[] key = command.getKey().getBytes(StandardCharsets.UTF_8);
        long now = parts.clock().millis();
        awaited |= command.getValidUntil().toEpochMilli() > now;
        context.forward(new Record<>(key, parts.commands().encode(command), now), SchedulerTopology.COMMANDS);
    }

    private void reroute(
            ProcessorContext<byte[], byte[]> context, Record<byte[], byte[]> record, RecordMetadata place) {
        parts.metrics().rerouted();
        awaited = true;
        warnings.warn(
                "reroute",
                () -> source(record, place) + " is not in the partition of its key, and is passed on to it."
                        + " To save that hop, have its client hash keys as Java does (librdkafka: partitioner=murmur2_random).");
        context.forward(record.withHeaders(withSource(record, place)), SchedulerTopology.REROUTED);
    }

    private void bury(
            ProcessorContext<byte[], byte[]> context,
            Record<byte[], byte[]> record,
            RecordMetadata place,
            Rejected rejected) {
        parts.metrics().deadLetter(rejected.reason);
        warnings.warn(
                rejected.reason.id(),
                () -> source(record, place) + " goes to " + parts.topics().deadLetters() + ": "
                        + rejected.getMessage());
        Headers headers = withSource(record, place);
        set(headers, "las.reason", rejected.reason.id());
        set(headers, "las.message", String.valueOf(rejected.getMessage()));
        context.forward(
                record.withHeaders(headers).withTimestamp(parts.clock().millis()), SchedulerTopology.DEAD_LETTERS);
    }

    private Headers withSource(Record<byte[], byte[]> record, RecordMetadata place) {
        Headers headers = new RecordHeaders(record.headers().toArray());
        set(headers, SOURCE, source(record, place));
        return headers;
    }

    private static void set(Headers headers, String name, String value) {
        headers.remove(name).add(name, value.getBytes(StandardCharsets.UTF_8));
    }

    private String source(Record<byte[], byte[]> record, RecordMetadata place) {
        Header source = place.topic().equals(reroutedTopic) ? record.headers().lastHeader(SOURCE) : null;
        return source == null || source.value() == null
                ? place.topic() + ":" + place.partition() + ":" + place.offset()
                : new String(source.value(), StandardCharsets.UTF_8);
    }

    private String originalTopic(Record<byte[], byte[]> record, RecordMetadata place) {
        return place.topic().equals(reroutedTopic) ? source(record, place).replaceFirst(":.*", "") : place.topic();
    }
}
