package las.stream.output;

import las.schemas.Warnings;
import las.stream.monitoring.Metrics;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** Writes rejected records to the dead-letter topic, with their original bytes and the reason. */
public record DeadLetters(ProcessorContext<byte[], byte[]> context, String topic, Metrics metrics, Warnings warnings) {
    public static final String SINK = "dead-letters";

    public void send(InputRecord record, Rejected rejected, long nowMillis) {
        String cause = String.valueOf(rejected.getMessage());
        String message = cause.substring(0, Math.min(cause.length(), InputRecord.KEPT_BYTES));
        String reason = rejected.reason.id();
        metrics.deadLetter(reason);
        warnings.warn(reason, () -> record.source() + " goes to " + topic + ": " + message);
        Record<byte[], byte[]> letter = record.isTooLarge()
                ? new Record<>(
                        InputRecord.start(record.bytes().key()),
                        InputRecord.start(record.bytes().value()),
                        0)
                : record.bytes();
        Headers headers = InputRecord.with(letter.headers(), InputRecord.SOURCE, record.source());
        headers = InputRecord.with(InputRecord.with(headers, "las.reason", reason), "las.message", message);
        context.forward(letter.withHeaders(headers).withTimestamp(nowMillis), SINK);
    }
}
