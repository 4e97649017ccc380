package las.core;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads what {@link StateWriter} wrote. */
final class StateReader {
    private final Map<Long, byte[]> pages;
    private final ByteBuffer bytes;

    /** A reader with no bytes of its own, from which to open pages. */
    StateReader(Map<Long, byte[]> pages) {
        this(pages, new byte[] {Page.FORMAT});
    }

    private StateReader(Map<Long, byte[]> pages, byte[] page) {
        this.pages = pages;
        bytes = ByteBuffer.wrap(page);
        byte format = bytes.get();
        if (format != Page.FORMAT) {
            throw new BadInputException("the saved state has format " + format + ", and this release reads format "
                    + Page.FORMAT + ". Run the release that wrote it, or a later one.");
        }
    }

    Optional<StateReader> page(long id) {
        return Optional.ofNullable(pages.get(id)).map(page -> new StateReader(pages, page));
    }

    /** Every page of one kind, by rising index. */
    List<StateReader> pages(Page kind) {
        return pages.keySet().stream()
                .filter(kind::owns)
                .sorted()
                .flatMap(id -> page(id).stream())
                .toList();
    }

    boolean getBoolean() {
        return bytes.get() != 0;
    }

    int getInt() {
        return bytes.getInt();
    }

    long getLong() {
        return bytes.getLong();
    }

    float getFloat() {
        return bytes.getFloat();
    }

    double getDouble() {
        return bytes.getDouble();
    }

    double[] getDoubles() {
        double[] values = new double[getInt()];
        for (int i = 0; i < values.length; i++) {
            values[i] = getDouble();
        }
        return values;
    }
}
