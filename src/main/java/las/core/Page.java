package las.core;

/** The kinds of saved page. An id holds the kind's code in its top byte and an index below; both are stored. */
enum Page {
    /** Everything that changes with each step. */
    STEP(0),
    PREDICTION(1),
    PLAN(2),
    DAILY(3),
    WEEKLY(4);

    /** The first byte of every page. */
    static final byte FORMAT = 1;

    private static final int INDEX_BITS = 56;

    private final long code;

    Page(long code) {
        this.code = code;
    }

    long id(long index) {
        return code << INDEX_BITS | index;
    }

    boolean owns(long id) {
        return id >>> INDEX_BITS == code;
    }
}
