package las.stream;

import java.util.OptionalLong;

/** Tells one task up to what wall-clock time it has read all of its input. Live steps close on that time. */
interface ReadProgress {
    /** Notes that the task has handled the record at {@code offset} of {@code topic}. */
    void handled(String topic, long offset);

    /** A time before which nothing was written that the task has not handled; empty when no new one is known. */
    OptionalLong readUpTo();
}
