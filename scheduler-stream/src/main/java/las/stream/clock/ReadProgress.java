package las.stream.clock;

import java.util.OptionalLong;

/** Tells one task how far it has read its input topics, which have no order between them. */
public interface ReadProgress {
    /** Notes the record that the task takes up now. */
    void handled(String topic, long offset, long sentMillis);

    /** Whether a prediction or a queue report may still be unread that was sent before an arrival that has been handled. */
    boolean awaitsSideInput();

    /** How many partitions the task's thread runs. */
    int partitionsOfThread();

    /** Whether records wait for the task's thread. It is asked at each tick, and judges by what has happened since the last. */
    boolean inputWaits();

    /** A wall-clock time before which nothing was written that the task has not handled; empty when none is new. */
    OptionalLong readUpTo();
}
