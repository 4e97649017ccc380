package las.producer.watch.kafka;

/**
 * What a group has yet to read of one partition: the offsets from its <i>head</i> to the end.
 *
 * <p>The head is the group's commit, moved past the offsets that are known to hold no record for it: those that retention
 * or compaction removed, transaction markers, and aborted records. Such offsets further back in the queue still count, as
 * they did when they arrived, so depth and arrivals have one unit and the depth tells the age of the head.
 */
final class PartitionQueue {
    private Offsets offsets;

    /** Where the group begins if it has no usable commit. */
    private long withoutCommit;

    /** The commit, within the log. */
    private long position;

    private long head;
    private boolean headIsRecord;
    private boolean moving;

    /** A partition that was there before it was watched. */
    PartitionQueue(Offsets first, OffsetReset reset) {
        offsets = first;
        withoutCommit = reset == OffsetReset.LATEST ? first.end() : 0;
        position = position(first);
        head = position;
    }

    /** A partition that came into being while its topic was watched, so that all of it is about to arrive. */
    static PartitionQueue created(Offsets first) {
        return new PartitionQueue(
                new Offsets(first.topicId(), first.start(), first.start(), Offsets.NO_COMMIT), OffsetReset.EARLIEST);
    }

    boolean isSameLog(Offsets next) {
        return next.topicId().equals(offsets.topicId());
    }

    /** Returns how many offsets have arrived since the last call. */
    long update(Offsets next) {
        long arrived = next.end() - offsets.end();
        withoutCommit = Math.min(withoutCommit, next.end());
        long reached = position(next);
        // After a rewind, or a log that was cut back, nothing is known of the offsets at the head.
        if (reached < position || reached > head || arrived < 0) {
            head = reached;
            headIsRecord = false;
        }
        moving = reached != position;
        position = reached;
        offsets = next;
        return Math.max(0, arrived);
    }

    long head() {
        return head;
    }

    long end() {
        return offsets.end();
    }

    long depth() {
        return offsets.end() - head;
    }

    /** Whether the group stands before offsets that may hold no record. One that is moving needs no look. */
    boolean needsLook() {
        return depth() > 0 && !moving && !headIsRecord;
    }

    /** There is no record from the head up to {@code offset}. {@code isRecord} says that there is one at it. */
    void skipTo(long offset, boolean isRecord) {
        head = Math.max(head, Math.min(offset, offsets.end()));
        headIsRecord = isRecord;
    }

    private long position(Offsets now) {
        boolean usable = now.committed() != Offsets.NO_COMMIT && now.committed() <= now.end();
        return Math.min(now.end(), Math.max(now.start(), usable ? now.committed() : withoutCommit));
    }
}
