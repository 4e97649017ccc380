package las.core.internal.state;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.core.BadInputException;

/** Reads what {@link StateWriter} wrote. */
public final class StateReader {
    private final Map<Long, byte[]> pages;
    private final ByteBuffer bytes;
    private final int format;

    /** A reader with no bytes of its own, from which to open pages. */
    public StateReader(Map<Long, byte[]> pages) {
        this(pages, new byte[] {1}, 1);
    }

    private StateReader(Map<Long, byte[]> pages, byte[] page, int newestFormat) {
        this.pages = pages;
        bytes = ByteBuffer.wrap(page);
        format = bytes.get();
        if (format < 1 || format > newestFormat) {
            throw new BadInputException(
                    "the saved state has format " + format + ", and this release reads up to format " + newestFormat
                            + ". Run the release that wrote it, or a later one.");
        }
    }

    public Optional<StateReader> page(long id) {
        return Optional.ofNullable(pages.get(id)).map(page -> new StateReader(pages, page, PageKind.formatOf(id)));
    }

    /** The format in which this page was written. {@link PageKind} says how the formats of each kind differ. */
    public int format() {
        return format;
    }

    /** Every page of one kind, by rising index. */
    public List<StateReader> pages(PageKind kind) {
        return pages.keySet().stream()
                .filter(kind::owns)
                .sorted()
                .flatMap(id -> page(id).stream())
                .toList();
    }

    public boolean getBoolean() {
        return bytes.get() != 0;
    }

    public int getInt() {
        return bytes.getInt();
    }

    public long getLong() {
        return bytes.getLong();
    }

    public float getFloat() {
        return bytes.getFloat();
    }

    public double getDouble() {
        return bytes.getDouble();
    }

    public double[] getDoubles() {
        double[] values = new double[getInt()];
        for (int i = 0; i < values.length; i++) {
            values[i] = getDouble();
        }
        return values;
    }
}
