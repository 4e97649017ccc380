package las.traces.text;

import las.core.internal.text.Printable;

/** One line cannot be read; the rest of the file may well be fine. */
public final class Unreadable extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED = 60;

    public Unreadable(String why) {
        super(why, null, false, false);
    }

    /** A user's text made fit for a one-line message: short, and with no control characters. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return "\"" + Printable.of(shown) + "\"";
    }
}
