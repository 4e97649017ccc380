package las.traces.read;

import java.util.Locale;

/** What the numbers of a series mean. */
public enum Values {
    /** The work of the time up to the next row. */
    COUNT,

    /** Work per second, unless a unit or a name gives another time. */
    RATE,

    /** A running total, which starts again from 0 when it falls. */
    COUNTER,

    /** Work that all arrives at the row's time. */
    BURST;

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
