package las.core.internal.state;

/**
 * The kinds of saved page. An id holds the kind's code in its top byte and an index below; both are stored.
 *
 * <p>A page's first byte is its format. Each kind counts its own formats from 1, and all earlier ones stay readable.
 */
public enum PageKind {
    /**
     * Everything that changes with each step. Format 1 has a fingerprint of all settings, used or not, and lacks the
     * guard of {@code adaptive} and the ages of the backlog.
     */
    STEP(0, 2),
    PREDICTION(1, 1),
    PLAN(2, 1),
    DAILY(3, 1),
    WEEKLY(4, 1),
    /** The real queue, for a key that has had a queue report or has a start-up time. */
    FEEDBACK(5, 1),
    /** What a learner has in place of {@link #STEP}. */
    LEARNER(6, 1);

    private static final int INDEX_BITS = 56;

    private final long code;
    private final byte format;

    PageKind(long code, int format) {
        this.code = code;
        this.format = (byte) format;
    }

    /** The format in which this release writes the page {@code id}. */
    static byte formatOf(long id) {
        for (PageKind kind : values()) {
            if (kind.owns(id)) {
                return kind.format;
            }
        }
        throw new IllegalArgumentException("no kind of page has the id " + id);
    }

    public long id(long index) {
        return code << INDEX_BITS | index;
    }

    boolean owns(long id) {
        return id >>> INDEX_BITS == code;
    }
}
