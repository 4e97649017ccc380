package las.stream.state;

import java.util.ArrayList;
import java.util.List;
import las.core.Job;
import las.core.internal.engine.PastSteps;
import las.core.internal.feedback.Batch;
import las.core.internal.feedback.ClosedLoop;
import las.core.internal.feedback.Measurement;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a {@link Journal}'s entries.
 *
 * <p>An entry is a count of jobs, the command, the jobs, and on a real queue their times and the report. A negative count
 * stands for so many quiet steps, and only their command follows. Jobs of no work change nothing, and are left out.
 */
final class JournalEntries {
    private JournalEntries() {}

    static boolean isQuiet(PastSteps.Entry entry) {
        return entry.report() == null && jobsWithWork(entry) == 0;
    }

    static void writeQuiet(Packer out, int steps, double command) {
        out.number(-steps).amount(command);
    }

    static void write(Packer out, PastSteps.Entry entry, ClosedLoop.@Nullable Terms terms) {
        out.number(jobsWithWork(entry)).amount(entry.command());
        for (Job job : entry.arrivals()) {
            if (job.work() > 0) {
                out.number(job.deadlineSteps()).amount(job.work());
            }
        }
        if (terms == null) {
            return;
        }
        long start = entry.step() * terms.timing().stepMillis();
        out.number(entry.timed().size());
        for (Batch batch : entry.timed()) {
            out.amount(batch.work()).number(batch.deadlineSteps());
            out.number(batch.fromMillis() - start).number(batch.toMillis() - batch.fromMillis());
        }
        Measurement report = entry.report();
        out.number(report == null ? 0 : 1);
        if (report != null) {
            PendingReports.write(out, report, start);
        }
    }

    /** Adds what is left of {@code in} to {@code entries}, the first of which is that of {@code firstStep}. */
    static void readAll(Unpacker in, long firstStep, ClosedLoop.@Nullable Terms terms, List<PastSteps.Entry> entries) {
        while (in.hasMore()) {
            int count = in.count();
            double command = in.amount();
            for (int quiet = count; quiet < 0; quiet++) {
                entries.add(new PastSteps.Entry(firstStep + entries.size(), List.of(), List.of(), null, command));
            }
            if (count >= 0) {
                entries.add(read(in, firstStep + entries.size(), count, command, terms));
            }
        }
    }

    private static PastSteps.Entry read(
            Unpacker in, long step, int jobCount, double command, ClosedLoop.@Nullable Terms terms) {
        List<Job> jobs = new ArrayList<>(jobCount);
        while (jobs.size() < jobCount) {
            jobs.add(new Job(step, in.count(), in.amount()));
        }
        if (terms == null) {
            return new PastSteps.Entry(step, jobs, List.of(), null, command);
        }
        long start = step * terms.timing().stepMillis();
        List<Batch> timed = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            double work = in.amount();
            int deadlineSteps = in.count();
            long from = start + in.number();
            timed.add(new Batch(work, deadlineSteps, from, from + in.number()));
        }
        Measurement report = in.count() == 0 ? null : PendingReports.read(in, start);
        return new PastSteps.Entry(step, jobs, timed, report, command);
    }

    private static int jobsWithWork(PastSteps.Entry entry) {
        int jobs = 0;
        for (Job job : entry.arrivals()) {
            jobs += job.work() > 0 ? 1 : 0;
        }
        return jobs;
    }
}
