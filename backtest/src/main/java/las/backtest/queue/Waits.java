package las.backtest.queue;

import java.util.Arrays;

/** How long work waited, weighted by its amount. The longest wait is exact, and the others are good to about 1%. */
public final class Waits {
    private static final int BINS_PER_E_FOLD = 200;

    /** A range of waits is entered as a single one for each bin that it spans, and as at most this many. */
    private static final int MOST_SAMPLES = 64;

    /** In seconds. All are 0 when there was no work. */
    public record Summary(double median, double p99, double longest) {}

    private double[] bins = new double[0];
    private double longest;

    /** Adds {@code work} whose waits run evenly from {@code first} to {@code last} seconds. One below 0 counts as 0. */
    void add(double first, double last, double work) {
        longest = Math.max(longest, Math.max(first, last));
        double spanned = BINS_PER_E_FOLD * Math.abs(last - first) / (1 + Math.max(0, Math.min(first, last)));
        int samples = (int) Math.min(MOST_SAMPLES, 1 + spanned);
        for (int sample = 0; sample < samples; sample++) {
            double seconds = Math.max(0, first + (last - first) * (sample + 0.5) / samples);
            addToBin((int) Math.round(BINS_PER_E_FOLD * Math.log1p(seconds)), work / samples);
        }
    }

    public void addAll(Waits other) {
        longest = Math.max(longest, other.longest);
        for (int bin = other.bins.length - 1; bin >= 0; bin--) {
            addToBin(bin, other.bins[bin]);
        }
    }

    private void addToBin(int bin, double work) {
        if (bin >= bins.length) {
            bins = Arrays.copyOf(bins, bin + BINS_PER_E_FOLD);
        }
        bins[bin] += work;
    }

    public Summary summary() {
        double total = Arrays.stream(bins).sum();
        return new Summary(waitOf(0.5 * total), waitOf(0.99 * total), longest);
    }

    /** The wait that {@code work} does not exceed. */
    private double waitOf(double work) {
        int bin = 0;
        for (double below = 0; bin < bins.length && below + bins[bin] < work; bin++) {
            below += bins[bin];
        }
        return Math.min(longest, Math.expm1((double) bin / BINS_PER_E_FOLD));
    }
}
