package las.producer.tail;

import java.util.List;

/**
 * How far a log and its rotated copies have been read and acknowledged.
 *
 * @param seenAtMillis when the log was last seen unrotated; an unknown copy that changed since then is unread
 * @param open the files being read, oldest first
 * @param finished the latest files that were read to their end, so that a copy of one is not read again
 */
record Position(long seenAtMillis, List<FileCheckpoint> open, List<FileCheckpoint> finished) {
    /** For a log that was not there at {@code millis}, so that all of it is unread. */
    static Position absentAt(long millis) {
        return new Position(millis, List.of(), List.of());
    }
}
