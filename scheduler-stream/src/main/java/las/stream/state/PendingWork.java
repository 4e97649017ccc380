package las.stream.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import las.core.BadInputException;
import las.core.Job;
import las.core.Series;
import las.core.Settings;
import las.core.internal.feedback.Batch;
import las.stream.clock.KeyClock;
import las.stream.output.Rejected;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/** The work of the steps that are not yet scheduled, added up by step and deadline. */
final class PendingWork {

    // These keep the stored form inside a changelog record. Past the second, entries keep no times.
    private static final int MAX_ENTRIES = 200_000;
    private static final int MAX_TIMED_ENTRIES = 5_000;

    private static final class Entry {
        final long step;
        int deadlineSteps;
        double work;
        double late;

        /** An entry keeps the times of all its work or of none. */
        @Nullable
        ArrivalTimes times;

        Entry(long step, int deadlineSteps) {
            this.step = step;
            this.deadlineSteps = deadlineSteps;
        }
    }

    /** The work of one step. */
    static final class Taken {
        private static final Taken NOTHING = new Taken(List.of(), List.of());

        private final List<Job> jobs;
        private final List<Entry> entries;

        private Taken(List<Job> jobs, List<Entry> entries) {
            this.jobs = jobs;
            this.entries = entries;
        }

        List<Job> jobs() {
            return jobs;
        }

        /** The part of the jobs' work that came after its own step had closed. */
        double late() {
            double late = 0;
            for (Entry entry : entries) {
                late += entry.late;
            }
            return late;
        }

        /** With no times kept, a job is taken to have come evenly over its step. */
        List<Batch> batches(long stepMillis) {
            List<Batch> batches = new ArrayList<>();
            for (int i = 0; i < jobs.size(); i++) {
                ArrivalTimes times = entries.get(i).times;
                if (times != null) {
                    times.addBatches(jobs.get(i).deadlineSteps(), batches);
                } else if (jobs.get(i).work() > 0) {
                    batches.add(Batch.overItsStep(jobs.get(i), stepMillis));
                }
            }
            return batches;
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
        // A replay has no real queue, and needs no times.
        if (latest.work == 0 && work > 0 && arrival.replay() == StateId.LIVE && entries.size() <= MAX_TIMED_ENTRIES) {
            latest.times = new ArrivalTimes();
        }
        if (latest.times != null) {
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

    /** The work of the first entry, or 0. */
    double firstWork() {
        return entries.isEmpty() ? 0 : entries.get(0).work;
    }

    /** Removes the work of {@code step}, which must not be after the first. */
    Taken take(long step, int usualDeadline) {
        if (entries.isEmpty() || firstStep() != step) {
            return Taken.NOTHING;
        }
        List<Job> jobs = new ArrayList<>(1);
        List<Entry> taken = new ArrayList<>(1);
        while (taken.size() < entries.size() && entries.get(taken.size()).step == step) {
            Entry entry = entries.get(taken.size());
            int deadline = entry.deadlineSteps == Arrival.USUAL_DEADLINE ? usualDeadline : entry.deadlineSteps;
            jobs.add(new Job(step, deadline, entry.work));
            taken.add(entry);
        }
        entries.subList(0, taken.size()).clear();
        latest = null;
        return new Taken(jobs, taken);
    }

    /** Throws when the policy cannot honour a deadline that an earlier policy accepted. */
    void checkDeadlines(LongFunction<Settings> ofStep) {
        entries.stream()
                .filter(entry -> entry.deadlineSteps != Arrival.USUAL_DEADLINE)
                .forEach(entry -> ofStep.apply(entry.step).checkOwnDeadline(entry.deadlineSteps));
    }

    /** The first step from which {@code settings} can honour every deadline. */
    long honouredFrom(Settings settings) {
        return entries.stream()
                .filter(entry -> !isHonoured(entry, settings))
                .mapToLong(entry -> entry.step + 1)
                .max()
                .orElse(Long.MIN_VALUE);
    }

    /**
     * Gives the usual deadline to work whose own {@code settings} cannot honour. Returns the step before which all work
     * with the usual deadline is due.
     */
    long fitTo(Settings settings) {
        long dueBefore = Long.MIN_VALUE;
        for (Entry entry : entries) {
            if (!isHonoured(entry, settings)) {
                entry.deadlineSteps = Arrival.USUAL_DEADLINE;
            }
            if (entry.deadlineSteps == Arrival.USUAL_DEADLINE) {
                dueBefore = entry.step + settings.deadlineSteps();
            }
        }
        return dueBefore;
    }

    private static boolean isHonoured(Entry entry, Settings settings) {
        try {
            if (entry.deadlineSteps != Arrival.USUAL_DEADLINE) {
                settings.checkOwnDeadline(entry.deadlineSteps);
            }
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    void write(Packer out, KeyClock clock) {
        out.number(entries.size());
        for (Entry entry : entries) {
            out.near(clock.baseStep(), entry.step).number(entry.deadlineSteps);
            out.amount(entry.work).amount(entry.late);
            if (entry.times == null) {
                ArrivalTimes.writeNone(out);
            } else {
                entry.times.write(out, entry.step * clock.stepMillis());
            }
        }
    }

    void read(Unpacker in, KeyClock clock) {
        for (int left = in.count(); left > 0; left--) {
            Entry entry = new Entry(in.near(clock.baseStep()), in.count());
            entry.work = in.amount();
            entry.late = in.amount();
            entry.times = ArrivalTimes.read(in, entry.step * clock.stepMillis());
            entries.add(entry);
        }
    }

    /** Format 1 has no times. */
    void readFixedWidth(ByteBuffer in, boolean hasTimes) {
        for (int left = in.getInt(); left > 0; left--) {
            Entry entry = new Entry(in.getLong(), in.getInt());
            entry.work = in.getDouble();
            entry.late = in.getDouble();
            if (hasTimes) {
                entry.times = ArrivalTimes.readFixedWidth(in);
            }
            entries.add(entry);
        }
    }
}
