package las.core;

import java.util.Arrays;

/**
 * A table of running means, one for each slot of a season, that shrug off a single spike or outage.
 *
 * <p>A value counts only as far as it lies within a band around the median of the slot's last three values. So what
 * happens once is clipped, and what happens twice is believed.
 */
final class RobustMeans {
    private static final int SLOTS_PER_PAGE = 24;
    private static final int MAX_COUNT = 100;
    private static final double BAND = 1.25;
    private static final float[] UNUSED = new float[4 * SLOTS_PER_PAGE];

    private final Page kind;
    private final double rate;

    /** For each page, made when first used: each slot's mean, count and last two values. */
    private final float[][] pages;

    private long changedPages;

    /** {@code rate} is the weight of the newest value once many have been seen. */
    RobustMeans(Page kind, int slots, double rate) {
        this.kind = kind;
        this.rate = rate;
        pages = new float[(slots + SLOTS_PER_PAGE - 1) / SLOTS_PER_PAGE][];
        Arrays.fill(pages, UNUSED);
    }

    /** NaN until the slot has had a value. */
    double mean(int slot) {
        float[] page = pages[slot / SLOTS_PER_PAGE];
        int at = 4 * (slot % SLOTS_PER_PAGE);
        return page[at + 1] == 0 ? Double.NaN : page[at];
    }

    /** Whether the slot has had more than one value, so that its mean may be more than a single spike. */
    boolean isConfirmed(int slot) {
        return pages[slot / SLOTS_PER_PAGE][4 * (slot % SLOTS_PER_PAGE) + 1] > 1;
    }

    /** A value up to {@code ordinary} is never a spike, which lets sparse traffic build a mean. */
    void add(int slot, double value, double ordinary) {
        float[] page = own(slot / SLOTS_PER_PAGE);
        int at = 4 * (slot % SLOTS_PER_PAGE);
        double mean = page[at];
        double count = page[at + 1];
        double last = page[at + 2];
        double beforeLast = page[at + 3];
        double median = Math.max(Math.min(value, last), Math.min(Math.max(value, last), beforeLast));
        if (count == 0) {
            mean = value;
        } else if (count == 1) {
            // Of two values the lower is believed: a spike costs a schedule more than an outage does.
            double lower = Math.min(value, last);
            mean = (clip(value, lower, ordinary) + clip(last, lower, ordinary)) / 2;
        } else if (count == 2) {
            // Only now can an outlier among the first two be told from the rest.
            mean = (clip(value, median, ordinary) + clip(last, median, ordinary) + clip(beforeLast, median, ordinary))
                    / 3;
        } else {
            mean += (clip(value, median, ordinary) - mean) * Math.max(rate, 1 / (count + 1));
        }
        page[at] = (float) mean;
        page[at + 1] = (float) Math.min(count + 1, MAX_COUNT);
        page[at + 2] = (float) value;
        page[at + 3] = (float) last;
        changedPages |= 1L << (slot / SLOTS_PER_PAGE);
    }

    private static double clip(double value, double median, double ordinary) {
        return Math.min(Math.max(value, median / BAND), Math.max(median * BAND, ordinary));
    }

    private float[] own(int page) {
        if (pages[page] == UNUSED) {
            pages[page] = UNUSED.clone();
        }
        return pages[page];
    }

    void save(StateWriter out) {
        for (int i = 0; i < pages.length; i++) {
            float[] page = pages[i];
            if (page != UNUSED) {
                out.page(kind.id(i), (changedPages >> i & 1) != 0, writer -> {
                    for (float value : page) {
                        writer.putFloat(value);
                    }
                });
            }
        }
        changedPages = 0;
    }

    void restore(StateReader in) {
        for (int i = 0; i < pages.length; i++) {
            int index = i;
            in.page(kind.id(i)).ifPresent(reader -> {
                float[] page = own(index);
                for (int at = 0; at < page.length; at++) {
                    page[at] = reader.getFloat();
                }
            });
        }
    }
}
