package las.stream.output;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** An input record cannot be used, and goes to the dead-letter topic. The message gives the cause and the way out. */
public final class Rejected extends Exception {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        BAD_KEY,
        TOO_LARGE,
        UNDECODABLE,
        SCHEMA_UNAVAILABLE,
        BAD_WORK,
        BAD_TIME,
        BAD_DEADLINE,
        BAD_PREDICTION,
        BAD_REPLAY,
        BAD_REPORT,
        BAD_HEARTBEAT,
        BAD_SETTINGS,
        TOO_MANY_KEYS;

        public static List<String> ids() {
            return Arrays.stream(values()).map(Reason::id).toList();
        }

        /** As it appears in the record's header and in the metric's label. */
        String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    final Reason reason;

    public Rejected(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }
}
