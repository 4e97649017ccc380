package las.stream.output;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import las.schemas.TopicSetup;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * An input record as it was read, with the place that its client wrote it to.
 *
 * @param rerouted whether it was read from the rerouted topic or from the store, so that a header holds its first place
 */
public record InputRecord(Record<byte[], byte[]> bytes, RecordMetadata place, boolean rerouted) {
    /** The header that holds {@code topic:partition:offset} of a dead or rerouted record. */
    static final String SOURCE = "las.source";

    /** How much is kept of a key, value or header that is too large to write again. */
    static final int KEPT_BYTES = 1 << 16;

    /** A compressed record can pass the broker's limit and be too large to write again once it is unpacked. */
    private static final int MAX_BYTES = TopicSetup.MAX_RECORD_BYTES / 2;

    /** Stands for the place of a record that was kept, which its header holds. */
    private static final Place NOWHERE = new Place("", -1, -1);

    /** The place of a record that Streams does not hand over by itself. */
    public record Place(String topic, int partition, long offset) implements RecordMetadata {}

    /** A record that was kept for later, with what {@link #source} gave for it. */
    public static InputRecord from(String source, Record<byte[], byte[]> bytes) {
        return new InputRecord(bytes.withHeaders(with(bytes.headers(), SOURCE, source)), NOWHERE, true);
    }

    public String originalTopic() {
        return rerouted ? source().replaceFirst(":.*", "") : place.topic();
    }

    public boolean isTooLarge() {
        return size() > MAX_BYTES;
    }

    /** The most bytes that it takes to write. */
    public long size() {
        long size = (long) length(bytes.key()) + length(bytes.value());
        for (Header header : bytes.headers()) {
            size += 3L * header.key().length() + length(header.value()) + 2 * Long.BYTES;
        }
        return size;
    }

    /** Where its client wrote it, as {@code topic:partition:offset}. */
    public String source() {
        Header source = rerouted ? bytes.headers().lastHeader(SOURCE) : null;
        return source == null || source.value() == null
                ? place.topic() + ":" + place.partition() + ":" + place.offset()
                : new String(start(source.value()), StandardCharsets.UTF_8);
    }

    /** A copy of {@code headers} in which {@code name} has this one value. */
    static Headers with(Headers headers, String name, String value) {
        return new RecordHeaders(headers.toArray()).remove(name).add(name, value.getBytes(StandardCharsets.UTF_8));
    }

    static byte[] start(byte @Nullable [] bytes) {
        return bytes == null ? new byte[0] : Arrays.copyOf(bytes, Math.min(bytes.length, KEPT_BYTES));
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
