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

    static Blindness noRequests(String log) {
        return new Blindness(log + ": it grows, but no line is a request", "Check its format.", false);
    }
}
