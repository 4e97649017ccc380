package las.producer.watch;

/** A queue cannot be measured now, which is not a depth of 0. The message names the cause and the way out. */
public final class Unmeasured extends Exception {
    private static final long serialVersionUID = 1L;

    public Unmeasured(String why) {
        super(why, null, false, false);
    }
}
