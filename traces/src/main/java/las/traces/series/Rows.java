package las.traces.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** The rows of one series. A row whose value could not be read has NaN, so that its time still shows the spacing. */
final class Rows {
    final String key;
    long[] times = new long[4];
    double[] values = new double[4];
    long[] lines = new long[4];
    int size;

    Rows(String key) {
        this.key = key;
    }

    void add(long time, double value, long line) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
        }
        times[size] = time;
        values[size] = value;
        lines[size++] = line;
    }

    /** The same rows by time. Rows with the same time keep their order. */
    Rows sorted() {
        if (IntStream.range(1, size).allMatch(i -> times[i - 1] <= times[i])) {
            return this;
        }
        Rows sorted = new Rows(key);
        IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingLong(i -> times[i]))
                .forEach(i -> sorted.add(times[i], values[i], lines[i]));
        return sorted;
    }

    /** The same rows without those that have no value. */
    Rows known() {
        Rows known = new Rows(key);
        for (int i = 0; i < size; i++) {
            if (!Double.isNaN(values[i])) {
                known.add(times[i], values[i], lines[i]);
            }
        }
        return known;
    }

    /** The times between one distinct time and the next, of sorted rows. */
    long[] gaps() {
        long[] gaps = new long[Math.max(0, size - 1)];
        int count = 0;
        for (int i = 1; i < size; i++) {
            if (times[i] != times[i - 1]) {
                gaps[count++] = times[i] - times[i - 1];
            }
        }
        return Arrays.copyOf(gaps, count);
    }
}
