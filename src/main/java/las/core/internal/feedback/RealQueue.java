package las.core.internal.feedback;

import java.util.ArrayList;
import java.util.List;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The work that no report has yet shown to be done, in order of arrival. It is taken to be served in that order, so
 * whatever is gone from the queue's depth is its oldest work.
 *
 * <p>A <em>part</em> is work that arrived evenly between two times. Its front is <em>late</em> once it has waited longer
 * than the promise for its deadline, and each unit is counted as late once.
 */
final class RealQueue {
    /** The share of an amount that is put down to rounding, when it is compared with a reported depth. */
    private static final double ROUNDING = 1e-9;

    /** A front that is under this share of the queue is what an estimate left over, and does not date the queue. */
    private static final double SLIVER = 1e-6;

    private static final class Part {
        final int deadlineSteps;

        /** Whether only a report told of it. Its arrival record may still come. */
        final boolean unannounced;

        double work;
        double from;
        double to;

        /** How much of its front has been counted as late. */
        double counted;

        Part(double work, int deadlineSteps, double from, double to, boolean unannounced) {
            this.work = work;
            this.deadlineSteps = deadlineSteps;
            this.from = from;
            this.to = to;
            this.unannounced = unannounced;
        }

        double arrivedBy(double millis) {
            return millis >= to ? work : millis <= from ? 0 : work * (millis - from) / (to - from);
        }

        void removeFront(double amount) {
            from += (to - from) * amount / work;
            work -= amount;
            counted = Math.max(0, counted - amount);
        }
    }

    /** Takes each part of what is left of the queue. */
    interface Waiting {
        /** {@code dueStep} is the last step whose command may serve the work. */
        void accept(long dueStep, double work);
    }

    private final LoopTiming timing;

    /** Sorted by the time at which each began to arrive. All have work above 0. */
    private final List<Part> parts = new ArrayList<>();

    RealQueue(LoopTiming timing) {
        this.timing = timing;
    }

    void add(Batch batch) {
        insert(new Part(
                batch.work(), batch.deadlineSteps(), (double) batch.fromMillis(), (double) batch.toMillis(), false));
    }

    /** Adds work that a report shows and that no arrival explains. */
    void addUnannounced(double work, int deadlineSteps, long sinceMillis) {
        insert(new Part(work, deadlineSteps, (double) sinceMillis, (double) sinceMillis, true));
    }

    /** Adds work that has been counted as late already, and that still waited at {@code millis}. */
    void addCounted(double work, int deadlineSteps, long millis) {
        double since = (double) (millis - timing.promiseMillis(deadlineSteps) - 1);
        since = parts.isEmpty() ? since : Math.min(since, parts.get(0).from - 1);
        Part part = new Part(work, deadlineSteps, since, since, false);
        part.counted = work;
        insert(part);
    }

    /** The work here that has been counted as late. */
    double counted() {
        return parts.stream().mapToDouble(part -> part.counted).sum();
    }

    private void insert(Part part) {
        int at = parts.size();
        while (at > 0 && parts.get(at - 1).from > part.from) {
            at--;
        }
        if (part.work > 0) {
            parts.add(at, part);
        }
    }

    /** Takes back up to {@code work} that was unannounced, newest first, and returns how much of it was not found. */
    double withdrawUnannounced(double work) {
        double left = work;
        for (int i = parts.size() - 1; i >= 0 && left > 0; i--) {
            Part part = parts.get(i);
            if (part.unannounced) {
                double taken = Math.min(left, part.work);
                left -= taken;
                part.work -= taken;
                part.counted = Math.min(part.counted, part.work);
            }
        }
        parts.removeIf(part -> part.work <= 0);
        return left;
    }

    /** How long the oldest work has waited at {@code millis}; 0 when none had come by then. */
    long oldestWait(long millis) {
        double sliver = SLIVER * total();
        for (Part part : parts) {
            sliver -= part.work;
            if (sliver < 0) {
                return Math.max(0, millis - Math.round(part.from));
            }
        }
        return 0;
    }

    double total() {
        return arrivedBy(Long.MAX_VALUE);
    }

    double arrivedBy(long millis) {
        double sum = 0;
        for (int i = 0; i < parts.size() && parts.get(i).from <= (double) millis; i++) {
            sum += parts.get(i).arrivedBy((double) millis);
        }
        return sum;
    }

    /** Removes the oldest {@code work}. */
    void serve(double work) {
        double left = work;
        int gone = 0;
        while (gone < parts.size() && parts.get(gone).work * (1 - ROUNDING) <= left) {
            left -= parts.get(gone++).work;
        }
        parts.subList(0, gone).clear();
        if (!parts.isEmpty() && left > 0) {
            parts.get(0).removeFront(left);
        }
    }

    /** Serves until at most {@code depth} is left of what had come by {@code millis}, and returns what that falls short. */
    double trimTo(double depth, long millis) {
        serve(Math.max(0, arrivedBy(millis) - depth));
        double surplus = depth - arrivedBy(millis);
        return surplus > ROUNDING * depth ? surplus : 0;
    }

    /** Whether any work would be late if it were still here at this time. */
    boolean mayBeLate(long millis) {
        return parts.stream()
                .anyMatch(part -> part.from < (double) (millis - timing.promiseMillis(part.deadlineSteps)));
    }

    /** Returns the work that is late at this time and has not been counted before. */
    double countLate(long millis) {
        double newlyLate = 0;
        for (Part part : parts) {
            double late = part.arrivedBy((double) (millis - timing.promiseMillis(part.deadlineSteps) - 1));
            newlyLate += Math.max(0, late - part.counted);
            part.counted = Math.max(part.counted, late);
        }
        return newlyLate;
    }

    /** Hands out what would be left if the oldest {@code served} were done, oldest first. */
    void forEachAfter(double served, Waiting waiting) {
        double skip = served;
        for (Part part : parts) {
            if (part.work > skip + ROUNDING * served) {
                double from = part.from + (part.to - part.from) * skip / part.work;
                waiting.accept(timing.stepOf(from) + part.deadlineSteps - 1, part.work - skip);
            }
            skip = Math.max(0, skip - part.work);
        }
    }

    /**
     * Keeps the number of parts near the number of steps in a deadline. Up to {@code millis}, where no later report can
     * fall, it joins those of one step and deadline, and those that are late through and through.
     */
    void compact(long millis) {
        int kept = 0;
        for (Part part : parts) {
            Part last = kept == 0 ? null : parts.get(kept - 1);
            if (last != null && Math.max(last.to, part.to) <= (double) millis && canJoin(last, part)) {
                last.work += part.work;
                last.counted += part.counted;
                last.to = Math.max(last.to, part.to);
            } else {
                parts.set(kept++, part);
            }
        }
        parts.subList(kept, parts.size()).clear();
    }

    private boolean canJoin(Part first, Part second) {
        if (second.counted > 0) {
            return first.counted >= first.work && second.counted >= second.work;
        }
        return first.deadlineSteps == second.deadlineSteps
                && first.unannounced == second.unannounced
                && timing.stepOf(first.from) == timing.stepOf(second.to);
    }

    void save(StateWriter out) {
        out.putInt(parts.size());
        for (Part part : parts) {
            out.putDouble(part.work)
                    .putInt(part.deadlineSteps)
                    .putDouble(part.from)
                    .putDouble(part.to);
            out.putBoolean(part.unannounced).putDouble(part.counted);
        }
    }

    void restore(StateReader in) {
        for (int left = in.getInt(); left > 0; left--) {
            Part part = new Part(in.getDouble(), in.getInt(), in.getDouble(), in.getDouble(), in.getBoolean());
            part.counted = in.getDouble();
            parts.add(part);
        }
    }
}
