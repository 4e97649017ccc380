package las.core.internal.state;

import java.util.HashMap;
import java.util.Map;
import las.core.StateSink;

/** Saved pages on the heap, through which state passes from one set of settings to another. */
public record MemoryPages(Map<Long, byte[]> pages) implements StateSink {
    public MemoryPages() {
        this(new HashMap<>());
    }

    @Override
    public void put(long page, byte[] bytes) {
        pages.put(page, bytes);
    }

    @Override
    public void remove(long page) {
        pages.remove(page);
    }

    @Override
    public void clear() {
        pages.clear();
    }
}
