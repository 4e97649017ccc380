package las.core;

import java.util.Map;
import java.util.TreeMap;

/** A store in memory that counts what is written to it. */
final class Pages implements StateSink {
    final Map<Long, byte[]> pages = new TreeMap<>();
    long bytesWritten;

    @Override
    public void put(long page, byte[] bytes) {
        pages.put(page, bytes);
        bytesWritten += bytes.length;
    }

    @Override
    public void remove(long page) {
        pages.remove(page);
    }

    @Override
    public void clear() {
        pages.clear();
    }

    /** Saves {@code scheduler} and returns a new one made from the store, under {@code settings}. */
    Scheduler reload(Scheduler scheduler, Settings settings) {
        scheduler.saveChanges(this);
        return Scheduler.restore(settings, Cases.KEY, pages);
    }
}
