package las.stream.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import las.core.internal.feedback.Batch;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * When the work of one step really came, in little room. A queue report falls inside a step, and the work that came
 * after it must be told from the rest. The report that counts is the step's newest, so the latest few times are kept
 * exactly. What came earlier, and what came late, are each taken to have come evenly.
 *
 * <p>A <em>span</em> is work with a first and a last time. Span 0 holds the late work. The others hold what came on time,
 * oldest first, and only the first of them may cover more than one moment. Every arrival passes through here, so they
 * lie in one array; a double holds any time in milliseconds exactly.
 */
final class ArrivalTimes {
    private static final int EXACT_TIMES = 4;
    private static final int LATE = 0;
    private static final int OLDEST = 1;

    private static final int WORK = 0;
    private static final int FROM = 1;
    private static final int TO = 2;
    private static final int FIELDS = 3;

    /** The late span, the oldest, the exact ones, and one that is about to push another out. */
    private static final int MOST_SPANS = EXACT_TIMES + 3;

    /** It starts with room for one arrival, which is all that many keys get in a step. */
    private double[] spans = new double[FIELDS * (OLDEST + 1)];

    /** The span after the last. */
    private int end = OLDEST;

    void add(long millis, double work, boolean isLate) {
        double time = (double) millis;
        if (work == 0) {
            return;
        }
        if (isLate) {
            if (get(LATE, WORK) == 0) {
                set(LATE, 0, time, time);
            }
            join(LATE, work, time, time);
            return;
        }
        int at = end;
        while (at > OLDEST && get(at - 1, TO) >= time) {
            at--;
        }
        if (at < end && get(at, FROM) <= time) {
            join(at, work, time, time);
            return;
        }
        makeRoom(end + 1);
        moveFrom(at, 1);
        set(at, work, time, time);
        int second = OLDEST + 1;
        if (end > second + EXACT_TIMES || (at == OLDEST && end > second && get(second, FROM) < get(second, TO))) {
            join(OLDEST, get(second, WORK), get(second, FROM), get(second, TO));
            moveFrom(second + 1, -1);
        }
    }

    void addBatches(int deadlineSteps, List<Batch> batches) {
        for (int span = first(); span < end; span++) {
            batches.add(new Batch(get(span, WORK), deadlineSteps, (long) get(span, FROM), (long) get(span, TO)));
        }
    }

    void write(Packer out, long stepStartMillis) {
        out.number(first() == LATE ? -end : end - OLDEST);
        long before = stepStartMillis;
        for (int span = first(); span < end; span++) {
            long from = (long) get(span, FROM);
            out.amount(get(span, WORK)).number(from - before);
            before = (long) get(span, TO);
            out.number(before - from);
        }
    }

    /** Null for work that keeps no times, which {@link #writeNone} wrote. */
    static @Nullable ArrivalTimes read(Unpacker in, long stepStartMillis) {
        int count = in.count();
        if (count == 0) {
            return null;
        }
        ArrivalTimes times = new ArrivalTimes();
        times.end = count < 0 ? -count : OLDEST + count;
        times.makeRoom(times.end);
        long before = stepStartMillis;
        for (int span = count < 0 ? LATE : OLDEST; span < times.end; span++) {
            double work = in.amount();
            long from = before + in.number();
            before = from + in.number();
            times.set(span, work, (double) from, (double) before);
        }
        return times;
    }

    static void writeNone(Packer out) {
        out.number(0);
    }

    static @Nullable ArrivalTimes readFixedWidth(ByteBuffer in) {
        ArrivalTimes times = new ArrivalTimes();
        times.end = OLDEST + in.get();
        times.makeRoom(times.end);
        boolean hasLate = in.get() != 0;
        for (int span = OLDEST; span < times.end + (hasLate ? 1 : 0); span++) {
            times.set(span < times.end ? span : LATE, in.getDouble(), (double) in.getLong(), (double) in.getLong());
        }
        return hasLate || times.end > OLDEST ? times : null;
    }

    private void makeRoom(int count) {
        if (spans.length < FIELDS * count) {
            spans = Arrays.copyOf(spans, FIELDS * MOST_SPANS);
        }
    }

    private int first() {
        return get(LATE, WORK) > 0 ? LATE : OLDEST;
    }

    private double get(int span, int field) {
        return spans[FIELDS * span + field];
    }

    private void set(int span, double work, double from, double to) {
        spans[FIELDS * span + WORK] = work;
        spans[FIELDS * span + FROM] = from;
        spans[FIELDS * span + TO] = to;
    }

    private void join(int span, double work, double from, double to) {
        set(span, get(span, WORK) + work, Math.min(get(span, FROM), from), Math.max(get(span, TO), to));
    }

    /** Moves {@code span} and those after it by {@code places}. */
    private void moveFrom(int span, int places) {
        System.arraycopy(spans, FIELDS * span, spans, FIELDS * (span + places), FIELDS * (end - span));
        end += places;
    }
}
