package las.traces.series;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import las.core.Durations;
import las.traces.read.Measure;
import las.traces.read.Measure.Stamp;
import las.traces.read.Note;
import las.traces.read.Note.Figure;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Values;

/** Turns all series of one {@link Measure} into the work of steps, and notes what that assumed. */
final class Conversion {
    private final String file;
    private final ReadOptions options;
    private final Measure measure;
    private final List<Rows> series;
    private final Consumer<Note> notes;

    /** Judged over all series together, since one with few rows does not show it. */
    private final Spacing spacing;

    private final boolean spans;
    private final Meaning meaning;
    private long longestShared;

    /** Each series is sorted by time. */
    Conversion(String file, ReadOptions options, Measure measure, List<Rows> series, Consumer<Note> notes) {
        this.file = file;
        this.options = options;
        this.measure = measure;
        this.series = series;
        this.notes = notes;
        long[] gaps = series.stream()
                .flatMapToLong(rows -> LongStream.of(rows.gaps()))
                .toArray();
        boolean stated = measure.stamp() != Stamp.UNKNOWN || measure.declared() != null || options.values() != null;
        // Two times alone are not evenly spaced, however many series have them.
        boolean few = series.stream().allMatch(rows -> rows.size < 3);
        boolean rate = Names.isRate(measure.name());
        spacing = measure.rowMillis() > 0
                ? new Spacing(measure.rowMillis(), true, true)
                : Spacing.of(gaps, stated || rate ? 1 : few ? Integer.MAX_VALUE : 2);
        spans = stated || spacing.even() || !Spacing.runs(gaps).isEmpty();
        meaning = Meaning.of(measure, options.values(), series, spans);
    }

    Values values() {
        return meaning.values();
    }

    /** Whether the rows come so steadily that a long time with none is suspect. */
    boolean isSteady() {
        return spans && values() != Values.BURST && (spacing.usual() > 1000 || measure.stamp() != Stamp.UNKNOWN);
    }

    void into(Requests requests) {
        Steps steps = new Steps(file, options.step(), requests);
        meaning.note().ifPresent(notes);
        if (values() == Values.COUNTER) {
            longestShared = new Counters(file, steps, spacing, notes).read(SeriesLabels.joinIfOne(series));
        } else {
            series.forEach(rows -> convert(rows, steps));
            noteSpans();
        }
        if (longestShared > 0) {
            boolean usual = Spacing.alike(longestShared, spacing.usual());
            String apart = (usual ? "" : "up to ") + format(usual ? spacing.usual() : longestShared);
            boolean coarse = longestShared > options.step().toMillis();
            notes.accept(Note.assumption(
                    Figure.PEAK,
                    "The rows are " + apart + " apart, so each was shared out evenly over the steps that it overlaps."
                            + " Bursts inside a row cannot be seen"
                            + (coarse ? ", so the true peak may be higher." : ".")
                            + (values() == Values.COUNT && measure.stamp() == Stamp.UNKNOWN
                                    ? " Pass --values burst if a row's work arrives all at once."
                                    : "")));
        }
    }

    private void convert(Rows rows, Steps steps) {
        long[] gaps = rows.gaps();
        Spacing own = ownSpacing(gaps);
        // In an answer of Prometheus all rows have one length, so a longer gap is always rows that are missing.
        boolean fixed = measure.rowMillis() > 0 || (measure.stamp() == Stamp.END && own.exact());
        long[] covered = fixed ? new long[0] : own.covered(gaps);
        boolean backward = measure.stamp() == Stamp.END;
        for (int i = 0, gap = backward ? -1 : 0; i < rows.size; i++) {
            gap += i > 0 && rows.times[i] != rows.times[i - 1] ? 1 : 0;
            if (!Double.isNaN(rows.values[i])) {
                boolean inner = gap >= 0 && gap < covered.length;
                long span = inner ? covered[gap] : outerSpan(own, covered, backward);
                convert(rows, i, span, own, steps);
            }
        }
        int repeats = rows.size - 1 - gaps.length;
        if (spans && spacing.usual() > 1000 && measure.rowMillis() == 0 && repeats > 0 && repeats < gaps.length / 2) {
            notes.accept(Note.doubt(
                    Figure.WORK,
                    "A few times have more than one row, and those rows were added up. Remove rows that were"
                            + " exported twice, or pass --zone if the clocks went back then."));
        }
    }

    /** A series with a resolution of its own keeps it. */
    private Spacing ownSpacing(long[] gaps) {
        boolean steady = series.size() > 1
                && measure.rowMillis() == 0
                && measure.stamp() != Stamp.END
                && gaps.length > 2
                && LongStream.of(gaps).allMatch(gap -> gap == gaps[0]);
        return steady ? new Spacing(gaps[0], true, true) : spacing;
    }

    /** The span of the row at the end, which has no gap of its own. */
    private long outerSpan(Spacing own, long[] covered, boolean backward) {
        if (own.usual() == 0) {
            return options.step().toMillis();
        }
        long beside = covered.length == 0 ? own.usual() : covered[backward ? 0 : covered.length - 1];
        return Spacing.alike(beside, own.usual()) ? own.usual() : beside;
    }

    private void convert(Rows rows, int i, long span, Spacing own, Steps steps) {
        double value = rows.values[i];
        if (!spans || values() == Values.BURST) {
            steps.put(rows.key, rows.times[i], value, rows.lines[i]);
            return;
        }
        boolean scaled = values() == Values.RATE && span != meaning.perMillis();
        double work = scaled ? value * (double) span / (double) meaning.perMillis() : value;
        long from = rows.times[i] - (measure.stamp() == Stamp.END ? span : 0);
        if (own.usual() > 0 && steps.splits(span, own)) {
            longestShared = Math.max(longestShared, span);
            steps.share(rows.key, from, span, work, rows.lines[i]);
        } else {
            steps.put(rows.key, from, work, rows.lines[i]);
        }
    }

    private void noteSpans() {
        if (values() == Values.BURST) {
            return;
        }
        long row = spacing.usual() > 0 ? spacing.usual() : options.step().toMillis();
        if (spacing.usual() == 0 && values() == Values.RATE) {
            notes.accept(Note.doubt(
                    Figure.WORK, "One row does not show how long its rate lasts, so it was taken to last one step."));
        }
        if (measure.stamp() == Stamp.END) {
            notes.accept(Note.assumption(
                    Figure.TIMES, "A sample was taken to cover the " + format(row) + " before its time."));
        }
        long window = Names.windowMillis(measure.name());
        if (window > 0 && window != row) {
            String lengths =
                    "The query's window is " + format(window) + " and its samples are " + format(row) + " apart, so ";
            notes.accept(
                    window < row
                            ? Note.doubt(
                                    Figure.WORK, lengths + "the time between windows is not seen. Make the two equal.")
                            : Note.assumption(
                                    Figure.PEAK, lengths + "bursts are smoothed, and the true peak may be higher."));
        }
    }

    private static String format(long millis) {
        return Durations.format(Duration.ofMillis(millis));
    }
}
