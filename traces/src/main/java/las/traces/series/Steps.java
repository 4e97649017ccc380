package las.traces.series;

import java.time.Duration;
import las.core.BadInputException;
import las.traces.read.Requests;

/** Puts the work of a span of time into the steps that it overlaps. */
final class Steps {
    /** No trace is longer, so a longer span is refused before its steps are made. */
    private static final long MAX_STEPS = 10_000_000;

    /** With this many rows a step, a row that jitters across the edge of a step changes little. */
    private static final int MANY_ROWS = 20;

    private final String file;
    private final long stepMillis;
    private final Requests requests;

    Steps(String file, Duration step, Requests requests) {
        this.file = file;
        this.stepMillis = step.toMillis();
        this.requests = requests;
    }

    /** Whether each step gets the same number of rows, so that none has to be split. */
    boolean takeWhole(Spacing spacing) {
        return spacing.even()
                && stepMillis % spacing.usual() == 0
                && (spacing.exact() || stepMillis / spacing.usual() >= MANY_ROWS);
    }

    /** Whether a span is too long to be put in one step among rows that {@link #takeWhole}. */
    boolean splits(long span, Spacing spacing) {
        return !takeWhole(spacing) || (stepMillis % span != 0 && !Spacing.alike(span, spacing.usual()));
    }

    void put(String key, long time, double work, long line) {
        requests.add(key, time, work, Requests.NO_DEADLINE, line);
    }

    void share(String key, long from, long span, double work, long line) {
        if (span / stepMillis > MAX_STEPS) {
            throw new BadInputException(file + ":" + line + ": the row spans more than the limit of " + MAX_STEPS
                    + " steps. Check its time, or use a longer --step.");
        }
        for (long at = from; at < from + span; ) {
            long next = Math.min(from + span, (Math.floorDiv(at, stepMillis) + 1) * stepMillis);
            double part = next - at == span ? work : work * (double) (next - at) / (double) span;
            if (at == from) {
                put(key, at, part, line);
            } else {
                requests.addRest(key, at, part, line);
            }
            at = next;
        }
    }
}
