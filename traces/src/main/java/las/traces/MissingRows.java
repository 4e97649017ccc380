package las.traces;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import las.core.Durations;
import las.traces.StepTotals.Block;
import las.traces.read.Note;

/**
 * Finds long runs of rows that a table of counts lacks. They pass for no demand, though the export may have a hole.
 *
 * <p>A <em>gap</em> is the time between two steps in which some key has a row. Many tables leave out rows that would
 * be 0, so only a gap of at least an hour and six usual ones is long.
 */
final class MissingRows {
    private static final Duration LONG_GAP = Duration.ofHours(1);
    private static final int USUAL_GAPS = 6;

    private MissingRows() {}

    static Optional<Note> among(Collection<StepTotals> keys, Duration step) {
        long[] steps = keys.stream()
                .flatMap(key -> key.blocks().stream())
                .flatMapToLong(Block::steps)
                .sorted()
                .distinct()
                .toArray();
        if (steps.length < 3) {
            return Optional.empty();
        }
        long[] gaps = new long[steps.length - 1];
        Arrays.setAll(gaps, i -> steps[i + 1] - steps[i]);
        long usual = Arrays.stream(gaps).sorted().toArray()[(gaps.length - 1) / 2];
        long least = Math.max(USUAL_GAPS * usual, LONG_GAP.dividedBy(step));
        int[] runs = IntStream.range(0, gaps.length)
                .filter(i -> gaps[i] - usual >= least)
                .toArray();
        if (runs.length == 0) {
            return Optional.empty();
        }
        int longest = Arrays.stream(runs)
                .boxed()
                .max(Comparator.comparingLong(i -> gaps[i]))
                .orElseThrow();
        long missing = Arrays.stream(runs).mapToLong(i -> gaps[i] - usual).sum();
        return Optional.of(Note.doubt(
                Note.Figure.WORK,
                "There are no rows for " + Durations.format(step.multipliedBy(gaps[longest] - usual)) + " from "
                        + Instant.ofEpochMilli((steps[longest] + usual) * step.toMillis())
                        + (runs.length == 1
                                ? ""
                                : ", the longest of " + runs.length + " such gaps with "
                                        + Durations.format(step.multipliedBy(missing)) + " in all")
                        + ". That time counts as no demand. If the rows were lost, the work is too low."));
    }
}
