package las.traces;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import las.core.Job;
import las.core.Series;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Source;

/** Recorded work, added up by key and step. It holds at least one row. */
public final class Trace {
    static final int MAX_KEYS = 100_000;
    static final int MAX_STEPS = 10_000_000;
    static final int MAX_KEY_STEPS = 50_000_000;
    static final int MAX_JOBS = 2_000_000;

    /** What is left of a step's total after its jobs are taken out counts as work only above this share. */
    private static final double ROUNDING = 1e-12;

    private final Duration step;
    private final SortedMap<String, StepTotals> totals;
    private final Map<String, List<Job>> ownDeadlines;
    private final long skipped;
    private final boolean counts;
    private final boolean timed;
    private final List<Note> notes;

    Trace(
            Duration step,
            SortedMap<String, StepTotals> totals,
            Map<String, List<Job>> ownDeadlines,
            long skipped,
            boolean counts,
            boolean timed,
            List<Note> notes) {
        this.step = step;
        this.totals = totals;
        this.ownDeadlines = ownDeadlines;
        this.skipped = skipped;
        this.counts = counts;
        this.timed = timed;
        this.notes = List.copyOf(notes);
    }

    /** Reads {@code files}, in which rows may stand in any order. {@code notes} takes warnings and a line per file. */
    public static Trace read(List<String> files, ReadOptions options, boolean keepStrays, Consumer<String> notes) {
        files.forEach(Source::check);
        TraceBuilder builder = new TraceBuilder(options, notes);
        files.forEach(builder::read);
        return builder.build(keepStrays);
    }

    /** The same for the past of a query. */
    public static Trace read(PrometheusHistory history, ReadOptions options, Consumer<String> notes)
            throws InterruptedException {
        TraceBuilder builder = new TraceBuilder(options, notes);
        builder.read(history);
        return builder.build(true);
    }

    public Duration step() {
        return step;
    }

    public List<String> keys() {
        return List.copyOf(totals.keySet());
    }

    public boolean hasKey(String key) {
        return totals.containsKey(key);
    }

    /** The work of {@code key}, from its first row's step to its last one's. */
    public Series work(String key) {
        return totals(key).toSeries();
    }

    public long firstStep() {
        return totals.values().stream().mapToLong(StepTotals::firstStep).min().orElseThrow();
    }

    /** The step after the last row's. */
    public long endStep() {
        return totals.values().stream().mapToLong(StepTotals::endStep).max().orElseThrow();
    }

    /** The lines that could not be used. */
    public long skipped() {
        return skipped;
    }

    /** What the reader assumed or doubted. A report shows each note beside the figure that it affects. */
    public List<Note> notes() {
        return notes;
    }

    /** False for a table that has one step a row. */
    public boolean hasTimes() {
        return timed;
    }

    /** Whether any row gave a deadline. */
    public boolean hasOwnDeadlines() {
        return !ownDeadlines.isEmpty();
    }

    /** The work of {@code key} as jobs: one for each step and deadline. Rows that gave none have {@code usualDeadline}. */
    public List<Job> jobs(String key, int usualDeadline) {
        List<Job> jobs = new ArrayList<>();
        byDeadline(key).forEach((release, works) -> {
            SortedMap<Integer, Double> merged = new TreeMap<>();
            works.forEach(
                    (deadline, work) -> merged.merge(deadline == 0 ? usualDeadline : deadline, work, Double::sum));
            merged.forEach((deadline, work) -> jobs.add(new Job(release, deadline, work)));
        });
        return jobs;
    }

    /** For each step that has rows: the work for each deadline in steps, with 0 for rows that gave none. */
    public SortedMap<Long, SortedMap<Integer, Double>> byDeadline(String key) {
        SortedMap<Long, SortedMap<Integer, Double>> steps = new TreeMap<>();
        for (Job job : ownDeadlines.getOrDefault(key, List.of())) {
            steps.computeIfAbsent(job.release(), unused -> new TreeMap<>())
                    .merge(job.deadlineSteps(), job.work(), Double::sum);
        }
        double[] all = rows(key);
        long first = totals(key).firstStep();
        for (int i = 0; i < all.length; i++) {
            if (!Double.isNaN(all[i])) {
                SortedMap<Integer, Double> works = steps.computeIfAbsent(first + i, unused -> new TreeMap<>());
                double rest = all[i]
                        - works.values().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum();
                if (works.isEmpty() || rest > ROUNDING * all[i]) {
                    works.put(0, rest);
                }
            }
        }
        return steps;
    }

    /** Like {@link #work}, with NaN in each step that has no row. */
    double[] rows(String key) {
        return totals(key).toArray(Double.NaN);
    }

    /**
     * The steps from row to row of {@code key} in a table of counts whose rows are evenly spaced, and otherwise 1. Only a
     * table of step numbers can be above 1, since rows with times are shared out as they are read.
     */
    int rowSpacing(String key) {
        double[] rows = counts && !hasOwnDeadlines() ? rows(key) : new double[0];
        int spacing = 0;
        int present = 0;
        for (int i = 0; i < rows.length; i++) {
            if (!Double.isNaN(rows[i])) {
                spacing = spacing == 1
                        ? 1
                        : BigInteger.valueOf(spacing).gcd(BigInteger.valueOf(i)).intValue();
                present++;
            }
        }
        // A few rows may be missing from the grid, but most must be there.
        return present > 2 && 3L * present * spacing >= 2L * (rows.length + spacing) ? spacing : 1;
    }

    boolean holdsCounts() {
        return counts;
    }

    private StepTotals totals(String key) {
        return Objects.requireNonNull(totals.get(key), key);
    }
}
