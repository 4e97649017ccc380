package las.core.internal.state;

/** The kinds of saved page. An id holds the kind's code in its top byte and an index below; both are stored. */
public enum PageKind {
    /** Everything that changes with each step. */
    STEP(0),
    PREDICTION(1),
    PLAN(2),
    DAILY(3),
    WEEKLY(4),
    /** The real queue, for a key that has had a queue report or has a start-up time. */
    FEEDBACK(5);

    /** The first byte of every page. */
    static final byte FORMAT = 1;

    private static final int INDEX_BITS = 56;

    private final long code;

    PageKind(long code) {
        this.code = code;
    }

    public long id(long index) {
        return code << INDEX_BITS | index;
    }

    boolean owns(long id) {
        return id >>> INDEX_BITS == code;
    }
}
