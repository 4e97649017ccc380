package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import las.core.Job;
import las.core.Series;
import las.core.Settings;
import las.stream.output.Rejected;
import org.jspecify.annotations.Nullable;

/** The work of the steps that are not yet scheduled, added up by step and deadline. */
final class PendingWork {
    private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES + 2 * Double.BYTES;

    /** Keeps the stored form well inside a changelog record. */
    private static final int MAX_ENTRIES = 200_000;

    private static final class Entry {
        final long step;
        final int deadlineSteps;
        double work;
        double late;

        Entry(long step, int deadlineSteps) {
            this.step = step;
            this.deadlineSteps = deadlineSteps;
        }
    }

    /** @param late the part of the jobs' work that came after its own step had closed */
    record Taken(List<Job> jobs, double late) {}

    /** Sorted by step, then by deadline. */
    private final List<Entry> entries = new ArrayList<>(2);

    /** Nearly every arrival joins the same entry as the one before it. */
    private @Nullable Entry latest;

    void add(long step, int deadlineSteps, double work, boolean late) throws Rejected {
        if (latest == null || compare(latest, step, deadlineSteps) != 0) {
            latest = entry(step, deadlineSteps);
        }
        if (!Series.isWork(latest.work + work)) {
            throw new Rejected(Rejected.Reason.BAD_WORK, "the step's work would pass 1e30. Use a larger unit of work.");
        }
        latest.work += work;
        latest.late += late ? work : 0;
    }

    private Entry entry(long step, int deadlineSteps) throws Rejected {
        int at = entries.size();
        while (at > 0 && compare(entries.get(at - 1), step, deadlineSteps) >= 0) {
            at--;
        }
        if (at == entries.size() || compare(entries.get(at), step, deadlineSteps) != 0) {
            if (entries.size() >= MAX_ENTRIES) {
                throw new Rejected(
                        Rejected.Reason.BAD_REPLAY,
                        "this key has " + MAX_ENTRIES + " steps and deadlines"
                                + " waiting. Send the predictions that its replay announced, or fewer distinct deadlines.");
            }
            entries.add(at, new Entry(step, deadlineSteps));
        }
        return entries.get(at);
    }

    private static int compare(Entry entry, long step, int deadlineSteps) {
        return entry.step != step
                ? Long.compare(entry.step, step)
                : Integer.compare(entry.deadlineSteps, deadlineSteps);
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    boolean hasWork() {
        return entries.stream().anyMatch(entry -> entry.work > 0);
    }

    long firstStep() {
        return entries.get(0).step;
    }

    /** Removes the work of {@code step}, which must not be after the first. */
    Taken take(long step, int usualDeadline) {
        List<Job> jobs = new ArrayList<>(1);
        double late = 0;
        while (jobs.size() < entries.size() && entries.get(jobs.size()).step == step) {
            Entry entry = entries.get(jobs.size());
            int deadline = entry.deadlineSteps == Arrival.USUAL_DEADLINE ? usualDeadline : entry.deadlineSteps;
            jobs.add(new Job(step, deadline, entry.work));
            late += entry.late;
        }
        entries.subList(0, jobs.size()).clear();
        latest = null;
        return new Taken(jobs, late);
    }

    /** Throws when the policy cannot honour a deadline that an earlier policy accepted. */
    void checkDeadlines(Settings settings) {
        entries.stream()
                .filter(entry -> entry.deadlineSteps != Arrival.USUAL_DEADLINE)
                .forEach(entry -> settings.checkOwnDeadline(entry.deadlineSteps));
    }

    int bytes() {
        return Integer.BYTES + entries.size() * ENTRY_BYTES;
    }

    void write(ByteBuffer out) {
        out.putInt(entries.size());
        for (Entry entry : entries) {
            out.putLong(entry.step)
                    .putInt(entry.deadlineSteps)
                    .putDouble(entry.work)
                    .putDouble(entry.late);
        }
    }

    void read(ByteBuffer in) {
        for (int left = in.getInt(); left > 0; left--) {
            Entry entry = new Entry(in.getLong(), in.getInt());
            entry.work = in.getDouble();
            entry.late = in.getDouble();
            entries.add(entry);
        }
    }
}
