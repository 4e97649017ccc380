package las.traces;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Job;
import las.core.Series;
import las.traces.StepTotals.Block;
import las.traces.parse.LogFile;
import las.traces.parse.Reading;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.read.Requests;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;

/** Adds up the requests of files by key and step, within the limits of a {@link Trace}. */
final class TraceBuilder implements Requests {
    private static final Duration NOTABLE_GAP = Duration.ofDays(365);

    private final ReadOptions options;
    private final long stepMillis;
    private final Consumer<String> notes;
    private final Map<String, StepTotals> totals = new HashMap<>();
    private final Map<String, List<Job>> ownDeadlines = new HashMap<>();
    private final Notes noted;
    private String file = "";
    private String latestKey = "";
    private @Nullable StepTotals latest;
    private long blocks;
    private long jobs;
    private long skipped;
    private boolean counts = true;
    private boolean steady = true;
    private boolean timed;

    TraceBuilder(ReadOptions options, Consumer<String> notes) {
        this.options = options;
        this.notes = notes;
        noted = new Notes(notes);
        stepMillis = options.step().toMillis();
    }

    void read(String path) {
        boolean first = file.isEmpty();
        file = Source.name(path);
        Reading reading = LogFile.read(path, options, this, notes);
        if (!first && !(timed && reading.hasTimes())) {
            throw new BadInputException(file + ": a table with no times starts at step 0, so it cannot be joined with"
                    + " another file. Read it alone, or add a column of times.");
        }
        take(reading);
    }

    void read(PrometheusHistory history) throws InterruptedException {
        file = PrometheusHistory.NAME;
        take(history.read(options, this, notes));
    }

    private void take(Reading reading) {
        notes.accept(file + ": read " + reading.read() + " rows (" + reading.description() + ")"
                + (reading.messages() > 0 ? ", passed over " + reading.messages() + " other lines" : "")
                + (reading.skipped() > 0 ? ", skipped " + reading.skipped() : "") + ".");
        noted.add(file, reading);
        skipped += reading.skipped();
        counts &= reading.holdsCounts();
        steady &= reading.steady();
        timed = reading.hasTimes();
    }

    @Override
    public void add(String key, long timeMillis, double work, long deadlineMillis, long line) {
        long step = addToStep(key, timeMillis, work, 1, line);
        if (deadlineMillis != NO_DEADLINE) {
            refuseOver(++jobs, Trace.MAX_JOBS, line, "jobs with a deadline of their own. Split the table");
            ownDeadlines
                    .computeIfAbsent(key, unused -> new ArrayList<>())
                    .add(new Job(step, (int) (deadlineMillis / stepMillis), work));
        }
    }

    @Override
    public void addRest(String key, long timeMillis, double work, long line) {
        addToStep(key, timeMillis, work, 0, line);
    }

    private long addToStep(String key, long timeMillis, double work, int rows, long line) {
        if (latest == null || !key.equals(latestKey)) {
            latestKey = key;
            latest = totals.computeIfAbsent(key, unused -> new StepTotals());
            refuseOver(totals.size(), Trace.MAX_KEYS, line, "keys. Pick a --key-field with fewer values");
        }
        long step = Math.floorDiv(timeMillis, stepMillis);
        blocks -= latest.blocks().size();
        double total = latest.add(step, work, rows, file, line);
        blocks += latest.blocks().size();
        refuseOver(
                blocks * StepTotals.BLOCK_STEPS, Trace.MAX_KEY_STEPS, line, "steps over all keys. Use a longer --step");
        if (!Series.isWork(total)) {
            throw new BadInputException(
                    file + ":" + line + ": the step's work passes 1e30. Use a larger unit of work.");
        }
        return step;
    }

    private void refuseOver(long count, long limit, long line, String what) {
        if (count > limit) {
            throw new BadInputException(
                    file + ":" + line + ": the input passes the limit of " + limit + " " + what + ".");
        }
    }

    Trace build(boolean keepStrays) {
        if (timed && !keepStrays) {
            dropStrays();
        }
        List<Block> inOrder = allBlocks().stream()
                .sorted(Comparator.comparingLong(block -> block.firstStep))
                .toList();
        Block first = inOrder.get(0);
        Block last = inOrder.stream()
                .max(Comparator.comparingLong(block -> block.lastStep))
                .orElseThrow();
        long keySteps = totals.values().stream()
                .mapToLong(key -> key.endStep() - key.firstStep())
                .sum();
        if (last.lastStep - first.firstStep >= Trace.MAX_STEPS || keySteps > Trace.MAX_KEY_STEPS) {
            throw new BadInputException(
                    "the times run from " + place(first) + " to " + place(last) + ", which passes the"
                            + " limit of " + Trace.MAX_STEPS + " steps, or " + Trace.MAX_KEY_STEPS
                            + " over all keys. Remove a wrong time, name the unit of numbers as with --time-format epoch-ms, or use a longer --step than "
                            + Durations.format(options.step()) + ".");
        }
        long reached = first.lastStep;
        for (Block block : inOrder) {
            if (timed && block.firstStep - reached > NOTABLE_GAP.dividedBy(options.step())) {
                noted.add(Note.doubt(
                        Note.Figure.TIMES,
                        "No request comes for over a year before " + time(block) + ". Check that time."));
                break;
            }
            reached = Math.max(reached, block.lastStep);
        }
        if (steady && timed) {
            MissingRows.among(totals.values(), options.step()).ifPresent(noted::add);
        }
        return new Trace(options.step(), new TreeMap<>(totals), ownDeadlines, skipped, counts, timed, noted.finish());
    }

    private void dropStrays() {
        List<Block> strays = OutlierTimes.among(allBlocks(), options.step());
        long rows = strays.stream().mapToLong(stray -> stray.rows).sum();
        skipped += rows;
        for (Block stray : strays.stream().filter(block -> block.rows > 0).toList()) {
            notes.accept(stray.file + ":" + stray.line + ": skipped"
                    + (stray.rows > 1 ? " with " + (stray.rows - 1) + " more" : "") + ": the time " + time(stray)
                    + " is far from all others. Pass --keep-strays if it is right.");
        }
        if (rows > 0) {
            noted.keep(Note.assumption(
                    Note.Figure.TIMES,
                    rows + (rows == 1 ? " row" : " rows") + " whose time is far from all others, such as "
                            + time(strays.get(0)) + ", did not count. Pass --keep-strays if the time is right."));
        }
        Set<Block> dropped = Set.copyOf(strays);
        totals.values().forEach(key -> key.blocks().removeIf(dropped::contains));
        totals.values().removeIf(key -> key.blocks().isEmpty());
        ownDeadlines.keySet().retainAll(totals.keySet());
        ownDeadlines.forEach((key, jobsOfKey) -> {
            StepTotals kept = Objects.requireNonNull(totals.get(key));
            long firstStep = kept.firstStep();
            long endStep = kept.endStep();
            jobsOfKey.removeIf(job -> job.release() < firstStep || job.release() >= endStep);
        });
    }

    private List<Block> allBlocks() {
        return totals.values().stream().flatMap(key -> key.blocks().stream()).toList();
    }

    private String place(Block block) {
        return time(block) + " (" + block.file + ":" + block.line + ")";
    }

    private Instant time(Block block) {
        return Instant.ofEpochMilli(block.firstStep * stepMillis);
    }
}
