package las.core.internal.series;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A growing array of numbers, all 0 at first. It is cut into pages, and a page of zeros takes no memory. */
public final class SparseValues {
    private static final int PAGE_BITS = 10;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;
    private static final double[] EMPTY = new double[0];

    /** A compensated sum settles within this many zeros, so more of them cannot change it. */
    private static final int ZEROS_KEPT = 4;

    /** A page may be shorter than {@link #PAGE_SIZE}; the values past its end are 0. */
    private double[][] pages = new double[0][];

    public static SparseValues of(double[] values) {
        SparseValues sparse = new SparseValues();
        for (int i = 0; i < values.length; i++) {
            sparse.add(i, values[i]);
        }
        return sparse;
    }

    public double get(int index) {
        double[] page = page(index >> PAGE_BITS);
        int at = index & (PAGE_SIZE - 1);
        return at < page.length ? page[at] : 0;
    }

    public void add(int index, double value) {
        if (value == 0) {
            return;
        }
        int number = index >> PAGE_BITS;
        if (number >= pages.length) {
            int known = pages.length;
            pages = Arrays.copyOf(pages, Math.max(number + 1, 2 * known));
            Arrays.fill(pages, known, pages.length, EMPTY);
        }
        int at = index & (PAGE_SIZE - 1);
        if (at >= pages[number].length) {
            pages[number] = Arrays.copyOf(pages[number], number > 0 ? PAGE_SIZE : Math.min(PAGE_SIZE, 4 * at + 4));
        }
        pages[number][at] += value;
    }

    /** The first {@code length} values with long runs of zeros cut short. Their sum is the same to the last bit. */
    public DoubleStream condensed(int length) {
        return IntStream.range(0, (length + PAGE_SIZE - 1) >> PAGE_BITS)
                .mapToObj(number -> {
                    int kept = Math.min(PAGE_SIZE, page(number).length + ZEROS_KEPT);
                    return Arrays.copyOf(page(number), Math.min(kept, length - (number << PAGE_BITS)));
                })
                .flatMapToDouble(Arrays::stream);
    }

    private double[] page(int number) {
        return number < pages.length ? pages[number] : EMPTY;
    }
}
