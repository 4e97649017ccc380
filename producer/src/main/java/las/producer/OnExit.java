package las.producer;

/** What a source's stopping means for its keys. */
public enum OnExit {
    /** Work may go on arriving unseen, so the actuators run at their fallback. */
    FALLBACK,

    /** The source ends on purpose, so the work that is left drains. */
    DRAIN
}
