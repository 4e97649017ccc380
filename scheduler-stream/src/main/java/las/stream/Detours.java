package las.stream;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import las.schemas.TopicSetup;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The two ways out for a record that cannot be used where it is: to its key's partition, or to the dead letters. */
final class Detours {
    /** The header that holds {@code topic:partition:offset} of a dead or rerouted record. */
    private static final String SOURCE = "las.source";

    /** A compressed record can pass the broker's limit and be too large to write again once it is unpacked. */
    private static final int MAX_INPUT_BYTES = TopicSetup.MAX_RECORD_BYTES / 2;

    private static final int KEPT_BYTES = 1 << 16;

    private final SchedulerTopology parts;
    private final Warnings warnings;
    private final String reroutedTopic;

    Detours(SchedulerTopology parts, Warnings warnings) {
        this.parts = parts;
        this.warnings = warnings;
        reroutedTopic = parts.topics().rerouted();
    }

    static void checkSize(Record<byte[], byte[]> record) throws Rejected {
        if (isTooLarge(record)) {
            throw new Rejected(
                    Rejected.Reason.TOO_LARGE,
                    "the record is larger than 4 MiB. Split a forecast into several updates.");
        }
    }

    boolean isMisplaced(Record<byte[], byte[]> record, RecordMetadata place) {
        return !place.topic().equals(reroutedTopic) && parts.home(record.key()) != place.partition();
    }

    String originalTopic(Record<byte[], byte[]> record, RecordMetadata place) {
        return place.topic().equals(reroutedTopic) ? source(record, place).replaceFirst(":.*", "") : place.topic();
    }

    void reroute(ProcessorContext<byte[], byte[]> context, Record<byte[], byte[]> record, RecordMetadata place) {
        parts.metrics().rerouted();
        warnings.warn(
                "reroute",
                () -> source(record, place) + " is not in the partition of its key. It is passed on, and may"
                        + " count as late. Have its client hash keys as Java does (librdkafka: partitioner=murmur2_random).");
        context.forward(
                record.withHeaders(with(record.headers(), SOURCE, source(record, place))), SchedulerTopology.REROUTED);
    }

    void bury(
            ProcessorContext<byte[], byte[]> context,
            Record<byte[], byte[]> record,
            RecordMetadata place,
            Rejected rejected) {
        String cause = String.valueOf(rejected.getMessage());
        String message = cause.substring(0, Math.min(cause.length(), KEPT_BYTES));
        parts.metrics().deadLetter(rejected.reason);
        warnings.warn(
                rejected.reason.id(),
                () -> source(record, place) + " goes to " + parts.topics().deadLetters() + ": " + message);
        Record<byte[], byte[]> letter =
                isTooLarge(record) ? new Record<>(start(record.key()), start(record.value()), 0) : record;
        Headers headers = with(letter.headers(), SOURCE, source(record, place));
        headers = with(with(headers, "las.reason", rejected.reason.id()), "las.message", message);
        context.forward(
                letter.withHeaders(headers).withTimestamp(parts.clock().millis()), SchedulerTopology.DEAD_LETTERS);
    }

    private String source(Record<byte[], byte[]> record, RecordMetadata place) {
        Header source = place.topic().equals(reroutedTopic) ? record.headers().lastHeader(SOURCE) : null;
        return source == null || source.value() == null
                ? place.topic() + ":" + place.partition() + ":" + place.offset()
                : new String(start(source.value()), StandardCharsets.UTF_8);
    }

    private static Headers with(Headers headers, String name, String value) {
        return new RecordHeaders(headers.toArray()).remove(name).add(name, value.getBytes(StandardCharsets.UTF_8));
    }

    private static boolean isTooLarge(Record<byte[], byte[]> record) {
        long bytes = (long) length(record.key()) + length(record.value());
        for (Header header : record.headers()) {
            bytes += 3L * header.key().length() + length(header.value()) + 2 * Long.BYTES;
        }
        return bytes > MAX_INPUT_BYTES;
    }

    private static byte[] start(byte @Nullable [] bytes) {
        return bytes == null ? new byte[0] : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
