package las.producer;

import java.util.function.Consumer;

/** Warns as soon as a source has so many keys that they are likely a mistake, and again at each tenfold. */
public final class KeyFlood {
    public static final int MANY = 1000;

    private final Consumer<String> notes;
    private final String wayOut;
    private long warnAbove = MANY;

    public KeyFlood(Consumer<String> notes, String wayOut) {
        this.notes = notes;
        this.wayOut = wayOut;
    }

    public void count(int keys) {
        if (keys > warnAbove) {
            while (keys > 10 * warnAbove) {
                warnAbove *= 10;
            }
            notes.accept(
                    "Warning: there are over " + warnAbove + " keys. Each is scheduled by itself, and gets a command"
                            + " at every step until the scheduler's --idle-timeout. " + wayOut);
            warnAbove *= 10;
        }
    }
}
