package las.traces;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import las.core.Prediction;
import las.core.Series;

/** The forecasts that travel as prediction updates. */
public final class Forecasts {
    /** A repeated season is published in this many parts, so that nearly all of the next one is always covered. */
    private static final int UPDATES_PER_SEASON = 24;

    private Forecasts() {}

    /**
     * Predicts each step by the one at the same local time {@code days} earlier. Each update is issued at the start of a
     * step, and uses only the steps before that one.
     */
    public static List<Prediction> previousSeason(Series work, Duration step, ZoneId zone, int days) {
        long stepMillis = step.toMillis();
        long every = Math.max(1, Duration.ofDays(days).dividedBy(step) / UPDATES_PER_SEASON);
        List<Prediction> updates = new ArrayList<>();
        long next = work.firstStep();
        for (long now = work.firstStep() + every; now < work.endStep(); now += every) {
            next = Math.max(next, now);
            while (source(next, stepMillis, zone, days) < work.firstStep()) {
                next++;
            }
            double[] values = new double[(int) every];
            int count = 0;
            for (long source; (source = source(next + count, stepMillis, zone, days)) < now; count++) {
                values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
                values[count] = work.at(source);
            }
            updates.addAll(Prediction.inPieces(
                    Instant.ofEpochMilli(now * stepMillis), Series.of(next, Arrays.copyOf(values, count))));
            next += count;
        }
        return updates;
    }

    private static long source(long step, long stepMillis, ZoneId zone, int days) {
        Instant middle = Instant.ofEpochMilli(step * stepMillis + stepMillis / 2);
        return Math.floorDiv(middle.atZone(zone).minusDays(days).toInstant().toEpochMilli(), stepMillis);
    }

    /**
     * The forecast that a file holds for {@code key}, moved by {@code shift} steps. In a table of counts, a step with no
     * row is unknown, and rows that are evenly spaced and coarser than the step are shared out over their steps.
     */
    public static List<Prediction> fromFile(Trace file, String key, Instant issuedAt, long shift) {
        Series work = file.work(key);
        double[] values = file.holdsCounts() && !file.hasOwnDeadlines() ? file.rows(key) : work.toArray();
        int spacing = file.rowSpacing(key);
        if (spacing > 1) {
            double[] coarse = values;
            values = new double[coarse.length + spacing - 1];
            Arrays.setAll(values, i -> coarse[i - i % spacing] / spacing);
        }
        List<Prediction> updates = new ArrayList<>();
        int from = 0;
        for (int to = 0; to <= values.length; to++) {
            if (to == values.length || Double.isNaN(values[to])) {
                Series run = Series.of(work.firstStep() + shift + from, Arrays.copyOfRange(values, from, to));
                updates.addAll(Prediction.inPieces(issuedAt, run));
                from = to + 1;
            }
        }
        return updates;
    }
}
