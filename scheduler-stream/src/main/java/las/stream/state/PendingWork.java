package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import las.core.Job;
import las.core.Series;
import las.core.Settings;
import las.core.internal.feedback.Batch;
import las.stream.output.Rejected;
import org.jspecify.annotations.Nullable;

/** The work of the steps that are not yet scheduled, added up by step and deadline. */
final class PendingWork {
    private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES + 2 * Double.BYTES;

    // These keep the stored form inside a changelog record. Past the second, entries keep no times.
    private static final int MAX_ENTRIES = 200_000;
    private static final int MAX_TIMED_ENTRIES = 5_000;

    private static final class Entry {
        final long step;
        final int deadlineSteps;
        double work;
        double late;
        ArrivalTimes times = new ArrivalTimes();

        Entry(long step, int deadlineSteps) {
            this.step = step;
            this.deadlineSteps = deadlineSteps;
        }
    }

    /**
     * The work of one step.
     *
     * @param times for each job
     * @param late the part of the jobs' work that came after its own step had closed
     */
    record Taken(List<Job> jobs, List<ArrivalTimes> times, double late) {
        List<Batch> batches(long stepMillis) {
            return IntStream.range(0, jobs.size())
                    .boxed()
                    .flatMap(i -> times.get(i).batches(jobs.get(i), stepMillis))
                    .toList();
        }
    }

    /** Sorted by step, then by deadline. */
    private final List<Entry> entries = new ArrayList<>(2);

    /** Nearly every arrival joins the same entry as the one before it. */
    private @Nullable Entry latest;

    void add(long step, Arrival arrival, boolean late) throws Rejected {
        int deadlineSteps = arrival.deadlineSteps();
        double work = arrival.work();
        if (latest == null || compare(latest, step, deadlineSteps) != 0) {
            latest = entry(step, deadlineSteps);
        }
        if (!Series.isWork(latest.work + work)) {
            throw new Rejected(Rejected.Reason.BAD_WORK, "the step's work would pass 1e30. Use a larger unit of work.");
        }
        // An entry keeps the times of all its work or of none. A replay has no real queue, and needs none.
        if (latest.work == 0
                ? arrival.replay() == StateId.LIVE && entries.size() <= MAX_TIMED_ENTRIES
                : !latest.times.isEmpty()) {
            latest.times.add(arrival.timeMillis(), work, late);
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
        List<ArrivalTimes> times = new ArrayList<>(1);
        double late = 0;
        while (jobs.size() < entries.size() && entries.get(jobs.size()).step == step) {
            Entry entry = entries.get(jobs.size());
            int deadline = entry.deadlineSteps == Arrival.USUAL_DEADLINE ? usualDeadline : entry.deadlineSteps;
            jobs.add(new Job(step, deadline, entry.work));
            times.add(entry.times);
            late += entry.late;
        }
        entries.subList(0, jobs.size()).clear();
        latest = null;
        return new Taken(jobs, times, late);
    }

    /** Throws when the policy cannot honour a deadline that an earlier policy accepted. */
    void checkDeadlines(Settings settings) {
        entries.stream()
                .filter(entry -> entry.deadlineSteps != Arrival.USUAL_DEADLINE)
                .forEach(entry -> settings.checkOwnDeadline(entry.deadlineSteps));
    }

    int bytes() {
        int bytes = Integer.BYTES;
        for (Entry entry : entries) {
            bytes += ENTRY_BYTES + entry.times.bytes();
        }
        return bytes;
    }

    void write(ByteBuffer out) {
        out.putInt(entries.size());
        for (Entry entry : entries) {
            out.putLong(entry.step)
                    .putInt(entry.deadlineSteps)
                    .putDouble(entry.work)
                    .putDouble(entry.late);
            entry.times.write(out);
        }
    }

    /** Format 1 has no times. */
    void read(ByteBuffer in, boolean hasTimes) {
        for (int left = in.getInt(); left > 0; left--) {
            Entry entry = new Entry(in.getLong(), in.getInt());
            entry.work = in.getDouble();
            entry.late = in.getDouble();
            if (hasTimes) {
                entry.times = ArrivalTimes.read(in);
            }
            entries.add(entry);
        }
    }
}
