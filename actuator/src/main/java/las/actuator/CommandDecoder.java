package las.actuator;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.avro.SpeedCommand;
import las.schemas.PromptDecoder;
import las.schemas.SchemaAwaited;
import las.schemas.Warnings;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;

/**
 * Decodes the records of the commands topic. One whose schema the registry does not give waits in memory, behind others of
 * that schema, while the rest go ahead. The topic still holds it, so the oldest are dropped when too many wait.
 */
final class CommandDecoder {
    private static final int MOST_SCHEMAS = 100;
    private static final long MOST_BYTES = 32L << 20;
    private static final long OVERHEAD_BYTES = 300;

    /** No step is longer, so a command has expired by then. */
    private static final Duration LONGEST_WAIT = Duration.ofDays(1);

    private record Waiting(ConsumerRecord<String, byte[]> record, long readMillis) {
        long size() {
            long size = OVERHEAD_BYTES + record.serializedKeySize() + record.serializedValueSize();
            for (Header header : record.headers()) {
                size += (long) header.key().length() + (header.value() == null ? 0 : header.value().length);
            }
            return size;
        }

        String place() {
            return record.topic() + ":" + record.partition() + ":" + record.offset();
        }
    }

    /** The records that wait for one schema, oldest first. */
    private static final class Line {
        final Deque<Waiting> records = new ArrayDeque<>();
        SchemaAwaited awaited;
        long bytes;

        Line(SchemaAwaited awaited) {
            this.awaited = awaited;
        }

        Waiting take() {
            Waiting first = records.remove();
            bytes -= first.size();
            return first;
        }
    }

    private final PromptDecoder<SpeedCommand> decoder;
    private final Warnings warnings;
    private final Map<String, Line> lines = new LinkedHashMap<>();

    CommandDecoder(PromptDecoder<SpeedCommand> decoder, Warnings warnings) {
        this.decoder = decoder;
        this.warnings = warnings;
    }

    /** The commands among {@code records} that can be decoded now, after those that waited and now can. */
    List<SpeedCommand> decode(List<ConsumerRecord<String, byte[]>> records, long nowMillis) {
        List<SpeedCommand> commands = new ArrayList<>();
        takeUp(commands, nowMillis);
        for (ConsumerRecord<String, byte[]> record : records) {
            Waiting fresh = new Waiting(record, nowMillis);
            try {
                Optional<SpeedCommand> command = decode(fresh);
                // Its schema may have come just now.
                takeUp(commands, nowMillis);
                command.ifPresent(commands::add);
            } catch (SchemaAwaited awaited) {
                keep(fresh, awaited);
            }
        }
        lines.values().stream().filter(line -> line.awaited.isFault()).forEach(this::warnOf);
        return commands;
    }

    /** What the waiting records wait for. */
    List<SchemaAwaited> awaited() {
        return lines.values().stream().map(line -> line.awaited).toList();
    }

    /** For a reader that goes back, and so reads the waiting records again. */
    void forget() {
        lines.clear();
    }

    private Optional<SpeedCommand> decode(Waiting waiting) {
        try {
            return Optional.of(
                    decoder.decode(waiting.record().value(), waiting.record().headers(), waiting.readMillis()));
        } catch (SerializationException e) {
            skip(waiting, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private void takeUp(List<SpeedCommand> commands, long nowMillis) {
        for (Iterator<Line> all = lines.values().iterator(); all.hasNext(); ) {
            Line line = all.next();
            try {
                while (!line.records.isEmpty() && line.awaited.isDue()) {
                    decode(line.records.element()).ifPresent(commands::add);
                    line.take();
                }
            } catch (SchemaAwaited awaited) {
                line.awaited = awaited;
            }
            while (!line.records.isEmpty()
                    && nowMillis - line.records.element().readMillis() > LONGEST_WAIT.toMillis()) {
                skip(line.take(), "it has waited a day for its schema");
            }
            if (line.records.isEmpty()) {
                all.remove();
            }
        }
    }

    private void keep(Waiting waiting, SchemaAwaited awaited) {
        if (!lines.containsKey(awaited.schema()) && lines.size() >= MOST_SCHEMAS) {
            skip(waiting, "too many schemas are awaited, and " + awaited.getMessage());
            return;
        }
        Line line = lines.computeIfAbsent(awaited.schema(), unused -> new Line(awaited));
        line.awaited = awaited;
        line.records.add(waiting);
        line.bytes += waiting.size();
        while (lines.values().stream().mapToLong(each -> each.bytes).sum() > MOST_BYTES) {
            Line longest = Collections.max(lines.values(), Comparator.comparingLong(each -> each.bytes));
            skip(longest.take(), "too many commands wait for their schema, and " + longest.awaited.getMessage());
        }
        lines.values().removeIf(each -> each.records.isEmpty());
    }

    private void warnOf(Line line) {
        warnings.warn(
                "waits",
                line.awaited.schema(),
                () -> "Waiting: " + line.awaited.getMessage() + ". "
                        + line.records.element().place() + " and any later record of schema " + line.awaited.schema()
                        + " are kept until it comes.");
    }

    private void skip(Waiting waiting, String why) {
        warnings.warn("skipped", waiting.place(), () -> waiting.place() + " is skipped: " + why + ".");
    }
}
