package las.stream.output;

import las.schemas.Warnings;
import las.stream.monitoring.Metrics;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/** Passes a record on to the partition that holds its key's state, which is the one that Java's producer picks. */
public record Rerouter(ProcessorContext<byte[], byte[]> context, int partitions, Metrics metrics, Warnings warnings) {
    public static final String SINK = "rerouted";

    public boolean isMisplaced(InputRecord record) {
        return !record.rerouted()
                && Utils.toPositive(Utils.murmur2(record.bytes().key())) % partitions
                        != record.place().partition();
    }

    public void send(InputRecord record) {
        metrics.rerouted();
        warnings.warn(
                "reroute",
                () -> record.source() + " is not in the partition of its key. It is passed on, and may"
                        + " count as late. Have its client hash keys as Java does (librdkafka: partitioner=murmur2_random).");
        Headers headers = InputRecord.with(record.bytes().headers(), InputRecord.SOURCE, record.source());
        context.forward(record.bytes().withHeaders(headers), SINK);
    }
}
