package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import las.core.Job;
import las.core.internal.feedback.Batch;
import org.jspecify.annotations.Nullable;

/**
 * When the work of one step really came, in little room. A queue report falls inside a step, and the work that came
 * after it must be told from the rest. The report that counts is the step's newest, so the latest few times are kept
 * exactly. What came earlier, and what came late, are each taken to have come evenly.
 */
final class ArrivalTimes {
    private static final int EXACT_TIMES = 4;
    private static final int SPAN_BYTES = Double.BYTES + 2 * Long.BYTES;

    private static final class Span {
        double work;
        long from;
        long to;

        Span(double work, long from, long to) {
            this.work = work;
            this.from = from;
            this.to = to;
        }

        void join(double more, long moreFrom, long moreTo) {
            work += more;
            from = Math.min(from, moreFrom);
            to = Math.max(to, moreTo);
        }
    }

    /** The work that came on time, oldest first. Only the first span may cover more than one moment. */
    private final List<Span> spans = new ArrayList<>(1);

    private @Nullable Span late;

    void add(long millis, double work, boolean isLate) {
        if (work == 0) {
            return;
        }
        if (isLate) {
            late = late == null ? new Span(0, millis, millis) : late;
            late.join(work, millis, millis);
            return;
        }
        int at = spans.size();
        while (at > 0 && spans.get(at - 1).to >= millis) {
            at--;
        }
        if (at < spans.size() && spans.get(at).from <= millis) {
            spans.get(at).work += work;
            return;
        }
        spans.add(at, new Span(work, millis, millis));
        if (spans.size() > EXACT_TIMES + 1 || (at == 0 && spans.size() > 1 && spans.get(1).from < spans.get(1).to)) {
            Span second = spans.remove(1);
            spans.get(0).join(second.work, second.from, second.to);
        }
    }

    /** With no times kept, the job is taken to have come evenly over its step. */
    Stream<Batch> batches(Job job, long stepMillis) {
        if (isEmpty()) {
            return Stream.of(Batch.overItsStep(job, stepMillis));
        }
        return Stream.concat(Stream.ofNullable(late), spans.stream())
                .map(span -> new Batch(span.work, job.deadlineSteps(), span.from, span.to));
    }

    boolean isEmpty() {
        return spans.isEmpty() && late == null;
    }

    int bytes() {
        return 2 + SPAN_BYTES * (spans.size() + (late == null ? 0 : 1));
    }

    void write(ByteBuffer out) {
        out.put((byte) spans.size()).put((byte) (late == null ? 0 : 1));
        spans.forEach(span -> write(out, span));
        if (late != null) {
            write(out, late);
        }
    }

    private static void write(ByteBuffer out, Span span) {
        out.putDouble(span.work).putLong(span.from).putLong(span.to);
    }

    static ArrivalTimes read(ByteBuffer in) {
        ArrivalTimes times = new ArrivalTimes();
        int count = in.get();
        boolean hasLate = in.get() != 0;
        for (int i = 0; i < count; i++) {
            times.spans.add(readSpan(in));
        }
        times.late = hasLate ? readSpan(in) : null;
        return times;
    }

    private static Span readSpan(ByteBuffer in) {
        return new Span(in.getDouble(), in.getLong(), in.getLong());
    }
}
