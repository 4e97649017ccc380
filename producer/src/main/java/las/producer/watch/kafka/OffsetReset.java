package las.producer.watch.kafka;

/** Where a group's consumers begin in a partition with no usable commit: their {@code auto.offset.reset}. */
public enum OffsetReset {
    EARLIEST,
    LATEST
}
