package las.producer.tail;

import java.nio.file.Path;

/**
 * Why a request might go unseen, so that no heartbeat may be sent.
 *
 * @param passing whether a rotation can cause it for a moment
 */
record Blindness(String cause, String wayOut, boolean passing) {
    static Blindness unreadable(Path file) {
        return new Blindness(file + ": it is gone or cannot be read", "Check the file.", true);
    }

    static Blindness takenForCopy(Path file, Path log) {
        return new Blindness(
                file + ": it grows and is not read, as it is named like a rotated copy of " + log.getFileName(),
                "If it is a log of its own, leave " + log.getFileName() + " out. Else have its writer reopen the log.",
                false);
    }

    static Blindness noRequests(String log) {
        return new Blindness(log + ": it grows, but no line is a request", "Check its format.", false);
    }
}
