package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import las.core.internal.feedback.Measurement;
import las.stream.clock.KeyClock;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/** The newest queue report of each step that is not yet scheduled. The order in which they are added does not matter. */
final class PendingReports {
    /** Bounds the stored form, counted in reports and their ages. Past it the oldest go, since a report is a level. */
    private static final int MOST_ITEMS = 20_000;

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
        Measurement report = items == 0 ? null : byStep.remove(step);
        items -= report == null ? 0 : 1 + report.ages().size();
        return report;
    }

    boolean isEmpty() {
        return items == 0;
    }

    long firstStep() {
        return byStep.firstKey();
    }

    /** The depth in the first of them, or 0. */
    double firstDepth() {
        return isEmpty() ? 0 : byStep.firstEntry().getValue().depth();
    }

    void write(Packer out, KeyClock clock) {
        out.number(byStep.size());
        byStep.forEach((step, report) -> write(out.near(clock.baseStep(), step), report, step * clock.stepMillis()));
    }

    void read(Unpacker in, KeyClock clock) {
        for (int left = in.count(); left > 0; left--) {
            long step = in.near(clock.baseStep());
            add(step, read(in, step * clock.stepMillis()));
        }
    }

    static void write(Packer out, Measurement report, long stepStartMillis) {
        out.number(report.timeMillis() - stepStartMillis).amount(report.depth());
        out.number(report.ages().size());
        for (Measurement.Age age : report.ages()) {
            out.number(age.sinceMillis() - stepStartMillis).amount(age.work());
        }
    }

    static Measurement read(Unpacker in, long stepStartMillis) {
        long time = stepStartMillis + in.number();
        double depth = in.amount();
        List<Measurement.Age> ages = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            ages.add(new Measurement.Age(stepStartMillis + in.number(), in.amount()));
        }
        return new Measurement(time, depth, ages);
    }

    void readFixedWidth(ByteBuffer in) {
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
