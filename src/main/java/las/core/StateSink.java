package las.core;

/**
 * Where a {@link Scheduler} saves itself, as numbered pages of bytes. Page ids are not negative. A step rewrites only
 * the pages that it changed, so the bytes written do not grow with the length of a forecast or a season.
 */
public interface StateSink {
    void put(long page, byte[] bytes);

    void remove(long page);

    /** Removes every page. */
    void clear();
}
