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
import las.traces.parse.LogParser;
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
    private final List<Note> noted = new ArrayList<>();
    private String file = "";
    private String latestKey = "";
    private @Nullable StepTotals latest;
    private long blocks;
    private long jobs;
    private long skipped;
    private boolean counts = true;
    private boolean timed;

    TraceBuilder(ReadOptions options, Consumer<String> notes) {
        this.options = options;
        this.notes = notes;
        stepMillis = options.step().toMillis();
    }

    void read(String path) {
        boolean first = file.isEmpty();
        file = Source.name(path);
        LogParser parser = LogFile.read(path, options, this, notes);
        if (!first && !(timed && parser.hasTimes())) {
            throw new BadInputException(file + ": a table with no times starts at step 0, so it cannot be joined with"
                    + " another file. Read it alone, or add a column of times.");
        }
        notes.accept(file + ": read " + parser.read() + " rows (" + parser.reading() + ")"
                + (parser.skipped() > 0 ? ", skipped " + parser.skipped() : "") + ".");
        skipped += parser.skipped();
        counts &= parser.holdsCounts();
        timed = parser.hasTimes();
    }

    @Override
    public void add(String key, long timeMillis, double work, long deadlineMillis, long line) {
        if (latest == null || !key.equals(latestKey)) {
            latestKey = key;
            latest = totals.computeIfAbsent(key, unused -> new StepTotals());
            refuseOver(totals.size(), Trace.MAX_KEYS, line, "keys. Pick a --key-field with fewer values");
        }
        long step = Math.floorDiv(timeMillis, stepMillis);
        blocks -= latest.blocks().size();
        double total = latest.add(step, work, file, line);
        blocks += latest.blocks().size();
        refuseOver(
                blocks * StepTotals.BLOCK_STEPS, Trace.MAX_KEY_STEPS, line, "steps over all keys. Use a longer --step");
        if (!Series.isWork(total)) {
            throw new BadInputException(
                    file + ":" + line + ": the step's work passes 1e30. Use a larger unit of work.");
        }
        if (deadlineMillis != NO_DEADLINE) {
            refuseOver(++jobs, Trace.MAX_JOBS, line, "jobs with a deadline of their own. Split the table");
            ownDeadlines
                    .computeIfAbsent(key, unused -> new ArrayList<>())
                    .add(new Job(step, (int) (deadlineMillis / stepMillis), work));
        }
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
                            + " over all keys. Remove a wrong time, or use a longer --step than "
                            + Durations.format(options.step()) + ".");
        }
        long reached = first.lastStep;
        for (Block block : inOrder) {
            if (timed && block.firstStep - reached > NOTABLE_GAP.dividedBy(options.step())) {
                note(Note.doubt(
                        Note.Figure.TIMES,
                        "No request comes for over a year before " + time(block) + ". Check that time."));
            }
            reached = Math.max(reached, block.lastStep);
        }
        if (counts && timed && ownDeadlines.isEmpty()) {
            MissingRows.among(totals.values(), options.step()).ifPresent(this::note);
        }
        return new Trace(options.step(), new TreeMap<>(totals), ownDeadlines, skipped, counts, timed, noted);
    }

    private void note(Note note) {
        noted.add(note);
        notes.accept(note.text());
    }

    private void dropStrays() {
        List<Block> strays = OutlierTimes.among(allBlocks(), options.step());
        for (Block stray : strays) {
            skipped += stray.rows;
            notes.accept(stray.file + ":" + stray.line + ": skipped"
                    + (stray.rows > 1 ? " with " + (stray.rows - 1) + " more" : "") + ": the time " + time(stray)
                    + " is far from all others. Pass --keep-strays if it is right.");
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
