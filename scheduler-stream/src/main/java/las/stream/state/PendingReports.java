package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import las.core.internal.feedback.Measurement;
import org.jspecify.annotations.Nullable;

/** The newest queue report of each step that is not yet scheduled. The order in which they are added does not matter. */
final class PendingReports {
    /** Bounds the stored form, counted in reports and their ages. Past it the oldest go, since a report is a level. */
    private static final int MOST_ITEMS = 20_000;

    private static final int ITEM_BYTES = Long.BYTES + Double.BYTES;

    /** Of two reports from one moment, the deeper is the safer to believe. */
    private static final Comparator<Measurement> BY_WORTH =
            Comparator.comparingLong(Measurement::timeMillis).thenComparingDouble(Measurement::depth);

    private final NavigableMap<Long, Measurement> byStep = new TreeMap<>();
    private int items;

    void add(long step, Measurement report) {
        Measurement held = byStep.get(step);
        if (held == null || BY_WORTH.compare(report, held) > 0) {
            take(step);
            byStep.put(step, report);
            items += 1 + report.ages().size();
        }
        while (items > MOST_ITEMS) {
            take(byStep.firstKey());
        }
    }

    @Nullable
    Measurement take(long step) {
        Measurement report = byStep.remove(step);
        items -= report == null ? 0 : 1 + report.ages().size();
        return report;
    }

    boolean isEmpty() {
        return byStep.isEmpty();
    }

    long firstStep() {
        return byStep.firstKey();
    }

    int bytes() {
        return Integer.BYTES + items * ITEM_BYTES + byStep.size() * (Long.BYTES + Integer.BYTES);
    }

    void write(ByteBuffer out) {
        out.putInt(byStep.size());
        byStep.forEach((step, report) -> {
            out.putLong(step)
                    .putLong(report.timeMillis())
                    .putDouble(report.depth())
                    .putInt(report.ages().size());
            report.ages().forEach(age -> out.putLong(age.sinceMillis()).putDouble(age.work()));
        });
    }

    void read(ByteBuffer in) {
        for (int left = in.getInt(); left > 0; left--) {
            long step = in.getLong();
            long time = in.getLong();
            double depth = in.getDouble();
            List<Measurement.Age> ages = new ArrayList<>();
            for (int count = in.getInt(); count > 0; count--) {
                ages.add(new Measurement.Age(in.getLong(), in.getDouble()));
            }
            add(step, new Measurement(time, depth, ages));
        }
    }
}
