package las.stream;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import las.avro.SpeedCommand;
import las.schemas.Warnings;
import las.stream.clock.Bundle;
import las.stream.clock.ReadProgress;
import las.stream.input.Inputs;
import las.stream.output.DeadLetters;
import las.stream.output.InputRecord;
import las.stream.output.Rejected;
import las.stream.output.Rerouter;
import las.stream.state.CommitHook;
import las.stream.state.KeyStates;
import las.stream.state.WaitingPages;
import las.stream.waiting.WaitingRecords;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Passes each input record of one partition to its key's state, to its key's partition, or to the dead letters. */
public final class SchedulerProcessor implements Processor<byte[], byte[], byte[], byte[]> {
    /** How often the wall clock is looked at. */
    public static final Duration TICK = Duration.ofMillis(10);

    /** No commit can come within a bundle, so its records share this time for their steps. */
    private static final Duration BUNDLE_TIME = Duration.ofMillis(50);

    private final SchedulerTopology parts;
    private final String reroutedTopic;
    private final Warnings warnings = new Warnings();
    private @Nullable Task task;

    /** Whether the open transaction holds a record that should not wait for the usual commit. */
    private boolean awaited;

    /** What lasts from one {@link #init} to the next. */
    private record Task(
            ProcessorContext<byte[], byte[]> context,
            ReadProgress progress,
            WaitingRecords inputs,
            KeyStates states,
            Rerouter rerouter,
            DeadLetters deadLetters) {}

    SchedulerProcessor(SchedulerTopology parts) {
        this.parts = parts;
        reroutedTopic = parts.topics().rerouted();
    }

    @Override
    public void init(ProcessorContext<byte[], byte[]> context) {
        ReadProgress progress = parts.progress().apply(context.taskId().partition());
        KeyStates states = new KeyStates(
                context.getStateStore(SchedulerTopology.STORE),
                new KeyStates.Shared(parts.settings(), parts.keyLimit(), parts.metrics(), warnings),
                new KeyStates.Place(
                        context.taskId().partition(),
                        progress::partitionsOfThread,
                        parts.topics().inputs(),
                        parts.log()),
                progress::awaitsSideInput,
                command -> send(context, command));
        context.<CommitHook>getStateStore(CommitHook.NAME).beforeCommit(states::save);
        DeadLetters deadLetters = new DeadLetters(context, parts.topics().deadLetters(), parts.metrics(), warnings);
        WaitingRecords inputs = new WaitingRecords(
                parts.topics(),
                new WaitingPages(context.getStateStore(SchedulerTopology.STORE)),
                new Inputs(parts.topics(), parts.inputs(), parts.settings(), states, warnings)::decode,
                states,
                deadLetters,
                parts.metrics().schemaWaits());
        task = new Task(
                context,
                progress,
                inputs,
                states,
                new Rerouter(context, parts.partitions(), parts.metrics(), warnings),
                deadLetters);
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, unused -> {
            inputs.takeTurn(parts.clock().millis());
            progress.readUpTo().ifPresent(states::closeUpTo);
            states.catchUp(progress.inputWaits());
            if (awaited) {
                awaited = false;
                context.commit();
            }
        });
    }

    @Override
    public void process(Record<byte[], byte[]> read) {
        Task running = Objects.requireNonNull(task);
        long now = parts.clock().millis();
        List<ConsumerRecord<byte[], byte[]>> bundled = Bundle.recordsIn(read.headers());
        if (bundled == null) {
            process(running, read, running.context().recordMetadata().orElseThrow(), now);
        } else {
            running.states().within(BUNDLE_TIME, () -> bundled.forEach(one -> process(running, one, now)));
        }
    }

    private void process(Task running, ConsumerRecord<byte[], byte[]> read, long now) {
        process(
                running,
                new Record<>(read.key(), read.value(), SchedulerTopology.sentMillis(read), read.headers()),
                new InputRecord.Place(read.topic(), read.partition(), read.offset()),
                now);
    }

    private void process(Task running, Record<byte[], byte[]> read, RecordMetadata place, long now) {
        Record<byte[], byte[]> bytes = read.timestamp() == SchedulerTopology.UNDATED ? read.withTimestamp(now) : read;
        running.progress().handled(place.topic(), place.offset(), bytes.timestamp());
        if (!running.states().isNew(place.topic(), place.offset(), read.timestamp())) {
            warnings.warn(
                    "handled",
                    () -> "Passing over the records of " + place.topic() + ", partition " + place.partition()
                            + ", that the state holds already. The group's offsets have expired or were reset.");
            return;
        }
        InputRecord record = new InputRecord(bytes, place, place.topic().equals(reroutedTopic));
        try {
            String key = Inputs.checkedKey(record);
            if (running.rerouter().isMisplaced(record)) {
                running.rerouter().send(record);
                awaited = true;
            } else {
                running.inputs().accept(key, record, now);
            }
        } catch (Rejected rejected) {
            running.deadLetters().send(record, rejected, now);
        }
    }

    @Override
    public void close() {
        if (task != null) {
            task.inputs().close();
            task.states().close();
            task = null;
        }
    }

    private void send(ProcessorContext<byte[], byte[]> context, SpeedCommand command) {
        byte[] key = command.getKey().getBytes(StandardCharsets.UTF_8);
        long now = parts.clock().millis();
        awaited |= command.getValidUntil().toEpochMilli() > now;
        context.forward(new Record<>(key, parts.commands().encode(command), now), SchedulerTopology.COMMANDS);
    }
}
