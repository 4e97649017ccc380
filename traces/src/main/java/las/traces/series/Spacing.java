package las.traces.series;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The time that a row stands for, told from the <em>gaps</em> between the times of rows.
 *
 * @param usual the gap between two rows with none missing between them, in milliseconds; 0 when there is no gap
 * @param even true when the rows lie on a grid, as those of an export do and single requests do not
 * @param exact true when they do so with no jitter
 */
public record Spacing(long usual, boolean even, boolean exact) {
    private static final long DAY = 86_400_000;

    /** So many like gaps in a row show a change of resolution, not missing rows. */
    private static final int RUN = 6;

    /** {@code least} is how many gaps must be the usual one before the rows count as evenly spaced. */
    public static Spacing of(long[] gaps, int least) {
        if (gaps.length == 0) {
            return new Spacing(0, false, false);
        }
        long[] sorted = gaps.clone();
        Arrays.sort(sorted);
        for (long usual : new long[] {commonest(sorted), sorted[0]}) {
            int same = 0;
            int shorter = 0;
            int onGrid = 0;
            int exactlyOnGrid = 0;
            for (long gap : sorted) {
                long rest = gap % usual;
                boolean like = alike(gap, usual);
                same += like ? 1 : 0;
                shorter += gap < usual && !like ? 1 : 0;
                onGrid += like || (gap > usual && Math.min(rest, usual - rest) <= tolerance(usual)) ? 1 : 0;
                exactlyOnGrid += rest == 0 ? 1 : 0;
            }
            int all = sorted.length;
            if (same >= Math.max(least, 0.1 * all) && shorter <= 0.05 * all && onGrid >= 0.8 * all) {
                return new Spacing(usual, true, exactlyOnGrid >= 0.99 * all);
            }
        }
        return new Spacing(sorted[(sorted.length - 1) / 2], false, false);
    }

    private static long commonest(long[] sorted) {
        int bestFrom = 0;
        int bestCount = 0;
        for (int from = 0, to = 0; from < sorted.length; from++) {
            while (to < sorted.length && sorted[to] - sorted[from] <= 2 * tolerance(sorted[from])) {
                to++;
            }
            if (to - from > bestCount) {
                bestFrom = from;
                bestCount = to - from;
            }
        }
        long middle = sorted[bestFrom + (bestCount - 1) / 2];
        long minutes = (middle + 30_000) / 60_000 * 60_000;
        boolean jitters = sorted[bestFrom] != sorted[bestFrom + bestCount - 1];
        return jitters && minutes > 0 && alike(middle, minutes) ? minutes : middle;
    }

    static boolean alike(long gap, long usual) {
        return Math.abs(gap - usual) <= tolerance(usual);
    }

    /** Months differ by days, and days by an hour when the clocks change. A scheduled job runs a little late. */
    private static long tolerance(long usual) {
        if (usual >= 28 * DAY) {
            return 3 * DAY + DAY / 24;
        }
        return usual >= DAY - DAY / 24 ? DAY / 24 : Math.max(usual / 100, Math.min(2000, usual / 30));
    }

    /** Which gaps lie in a long run of like ones. None does unless most do, since chance makes a few. */
    static BitSet runs(long[] gaps) {
        BitSet runs = new BitSet();
        for (int from = 0, to = 0; from < gaps.length; from = to) {
            while (to < gaps.length && alike(gaps[to], gaps[from])) {
                to++;
            }
            if (to - from >= RUN) {
                runs.set(from, to);
            }
        }
        return runs.cardinality() >= 0.8 * gaps.length ? runs : new BitSet();
    }

    /** The part of each gap that a row covers. The rest is rows that are missing. */
    long[] covered(long[] gaps) {
        BitSet runs = runs(gaps);
        long[] covered = new long[gaps.length];
        long current = runs.isEmpty() ? usual : gaps[runs.nextSetBit(0)];
        for (int i = 0; i < gaps.length; i++) {
            current = runs.get(i) ? gaps[i] : current;
            long longest = even || !runs.isEmpty() ? current + tolerance(current) : 3 * current;
            boolean startsRun = runs.get(i + 1) && alike(gaps[i], gaps[i + 1]);
            covered[i] = gaps[i] <= longest || startsRun ? gaps[i] : current;
        }
        return covered;
    }
}
