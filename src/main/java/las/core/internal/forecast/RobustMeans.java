package las.core.internal.forecast;

import java.util.Arrays;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * A table of running means, one for each slot of a season, that shrug off a single spike or outage.
 *
 * <p>A value counts only as far as it lies within a band around the median of the slot's last three values. So what
 * happens once is clipped, and what happens twice is believed.
 */
final class RobustMeans {
    private static final double BAND = 1.25;
    private static final int SLOTS_PER_PAGE = 24;

    // A slot holds its mean and its last two values, each NaN until there is one.
    private static final int MEAN = 0;
    private static final int LAST = 1;
    private static final int BEFORE_LAST = 2;
    private static final int FIELDS = 3;

    /** Stands in for each page until it is first written, so that a young key takes little memory. */
    private static final float[] UNUSED = new float[FIELDS * SLOTS_PER_PAGE];

    static {
        Arrays.fill(UNUSED, Float.NaN);
    }

    private final PageKind kind;
    private final double rate;
    private final float[][] pages;
    private long changedPages;

    /** {@code rate} is the weight of the newest value. */
    RobustMeans(PageKind kind, int slots, double rate) {
        this.kind = kind;
        this.rate = rate;
        pages = new float[(slots + SLOTS_PER_PAGE - 1) / SLOTS_PER_PAGE][];
        Arrays.fill(pages, UNUSED);
    }

    /** NaN until the slot has had a value. */
    double mean(int slot) {
        return get(slot, MEAN);
    }

    /** Whether the slot has had more than one value, so that its mean is not a single spike. */
    boolean isConfirmed(int slot) {
        return !Double.isNaN(get(slot, BEFORE_LAST));
    }

    /** A value up to {@code ordinary} is never a spike, which lets sparse traffic build a mean. */
    void add(int slot, double value, double ordinary) {
        double mean = mean(slot);
        double last = get(slot, LAST);
        double lower = Math.min(value, last);
        if (Double.isNaN(last)) {
            mean = value;
        } else if (isConfirmed(slot)) {
            double median = Math.max(lower, Math.min(Math.max(value, last), get(slot, BEFORE_LAST)));
            mean += (clip(value, median, ordinary) - mean) * rate;
        } else {
            // Of two values the lower is believed: a spike costs a schedule more than an outage does.
            mean = (clip(value, lower, ordinary) + clip(last, lower, ordinary)) / 2;
        }
        float[] page = own(slot / SLOTS_PER_PAGE);
        int at = FIELDS * (slot % SLOTS_PER_PAGE);
        page[at + MEAN] = (float) mean;
        page[at + LAST] = (float) value;
        page[at + BEFORE_LAST] = (float) last;
        changedPages |= 1L << (slot / SLOTS_PER_PAGE);
    }

    private static double clip(double value, double median, double ordinary) {
        return Math.min(Math.max(value, median / BAND), Math.max(median * BAND, ordinary));
    }

    private double get(int slot, int field) {
        return pages[slot / SLOTS_PER_PAGE][FIELDS * (slot % SLOTS_PER_PAGE) + field];
    }

    private float[] own(int page) {
        if (pages[page] == UNUSED) {
            pages[page] = UNUSED.clone();
        }
        return pages[page];
    }

    int slotsSeen() {
        int seen = 0;
        for (int slot = 0; slot < pages.length * SLOTS_PER_PAGE; slot++) {
            seen += Double.isNaN(mean(slot)) ? 0 : 1;
        }
        return seen;
    }

    /** Takes each slot that {@code other} has seen, and keeps the rest. */
    void adopt(RobustMeans other) {
        for (int slot = 0; slot < pages.length * SLOTS_PER_PAGE; slot++) {
            if (!Double.isNaN(other.mean(slot))) {
                int page = slot / SLOTS_PER_PAGE;
                int at = FIELDS * (slot % SLOTS_PER_PAGE);
                System.arraycopy(other.pages[page], at, own(page), at, FIELDS);
                changedPages |= 1L << page;
            }
        }
    }

    void save(StateWriter out) {
        for (int i = 0; i < pages.length; i++) {
            float[] page = pages[i];
            if (page != UNUSED) {
                out.page(kind.id(i), (changedPages >> i & 1) != 0, writer -> writer.putFloats(page));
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
