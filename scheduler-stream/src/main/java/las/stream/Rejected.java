package las.stream;

import java.util.Locale;

/** An input record cannot be used, and goes to the dead-letter topic. The message gives the cause and the way out. */
final class Rejected extends Exception {
    private static final long serialVersionUID = 1L;

    enum Reason {
        BAD_KEY,
        TOO_LARGE,
        UNDECODABLE,
        BAD_WORK,
        BAD_TIME,
        BAD_DEADLINE,
        BAD_PREDICTION,
        BAD_REPLAY;

        /** As it appears in the record's header and in the metric's label. */
        String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    final Reason reason;

    Rejected(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }
}
