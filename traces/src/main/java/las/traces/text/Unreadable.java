package las.traces.text;

import las.core.internal.text.Printable;

/** One line cannot be read; the rest of the file may well be fine. */
public final class Unreadable extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_QUOTED = 60;

    private final boolean gap;

    public Unreadable(String why) {
        this(why, false);
    }

    /** {@code gap} marks a line that is well-formed but has no value. Many of those do not suggest a wrong format. */
    public Unreadable(String why, boolean gap) {
        super(why, null, false, false);
        this.gap = gap;
    }

    public boolean isGap() {
        return gap;
    }

    /** A user's text made fit for a one-line message: short, and with no control characters. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
        return "\"" + Printable.of(shown) + "\"";
    }

    /** The same for a name that the user may type after an option: quoted only if it has to be. */
    public static String word(String text) {
        return text.matches("[\\w.@-]{1,60}") ? text : quote(text);
    }
}
