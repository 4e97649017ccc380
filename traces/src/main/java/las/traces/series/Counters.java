package las.traces.series;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.traces.read.Note;
import las.traces.read.Note.Figure;

/** Turns the readings of running totals into work. The rise between two readings arrives evenly between their times. */
final class Counters {
    /** A reading this far from the one before more likely has a wrong time than a month's work behind it. */
    private static final long LONGEST_GAP = Duration.ofDays(32).toMillis();

    private static final int STEEP = 10;

    private final String file;
    private final Steps steps;
    private final Spacing spacing;
    private final Consumer<Note> notes;
    private long rises;
    private long resets;
    private long firstReset = Long.MAX_VALUE;
    private double steepestRise;
    private double steepestReset;
    private long longestGap;

    Counters(String file, Steps steps, Spacing spacing, Consumer<Note> notes) {
        this.file = file;
        this.steps = steps;
        this.spacing = spacing;
        this.notes = notes;
    }

    /** Returns the longest time between two readings that was shared out, or 0. */
    long read(List<Rows> series) {
        series.forEach(rows -> read(rows.known()));
        if (rises == 0) {
            throw new BadInputException(file + ": a running total needs readings at two times, and no series has them."
                    + " Export a longer time, or pass --values count.");
        }
        if (resets > 0) {
            String text = "The total fell " + (resets == 1 ? "once, at " : resets + " times, first at ")
                    + Instant.ofEpochMilli(firstReset) + ", which was read as a restart from 0.";
            notes.accept(
                    steepestReset > STEEP * steepestRise
                            ? Note.doubt(
                                    Figure.WORK,
                                    text + " That makes a rise far above all others. If this is a sum of"
                                            + " counters of which one restarted, export them apart.")
                            : Note.assumption(Figure.WORK, text));
        }
        return longestGap;
    }

    private void read(Rows rows) {
        for (int i = 1; i < rows.size; i++) {
            long gap = rows.times[i] - rows.times[i - 1];
            double rise = rows.values[i] - rows.values[i - 1];
            if (gap == 0 && rise != 0) {
                throw new BadInputException(file + ":" + rows.lines[i] + ": a running total has two readings at "
                        + Instant.ofEpochMilli(rows.times[i])
                        + ". Tell its series apart with --key-field, or pass --zone"
                        + " if the clocks went back then.");
            }
            if (gap > Math.max(LONGEST_GAP, STEEP * spacing.usual())) {
                notes.accept(
                        Note.doubt(
                                Figure.WORK,
                                "Two readings are over a month apart, and the rise between them was left out. Check their times."));
            } else if (gap > 0) {
                add(rows, i, gap, rise);
            }
        }
    }

    private void add(Rows rows, int i, long gap, double rise) {
        double work = rise < 0 ? rows.values[i] : rise;
        if (rise < 0) {
            resets++;
            firstReset = Math.min(firstReset, rows.times[i]);
            steepestReset = Math.max(steepestReset, work / (double) gap);
        } else {
            steepestRise = Math.max(steepestRise, work / (double) gap);
        }
        rises++;
        if (gap > spacing.usual() * 3 / 2 || steps.splits(gap, spacing)) {
            longestGap = Math.max(longestGap, gap);
            steps.share(rows.key, rows.times[i - 1], gap, work, rows.lines[i]);
        } else {
            steps.put(rows.key, rows.times[i - 1], work, rows.lines[i]);
        }
    }
}
