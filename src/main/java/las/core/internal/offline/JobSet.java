package las.core.internal.offline;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import las.core.BadInputException;
import las.core.Job;

/** Jobs with deadlines of their own, indexed by release. */
public final class JobSet {
    private static final int MAX_STEPS = 50_000_000;

    private final List<Job> jobs;
    private final Map<Long, List<Job>> byRelease;
    private final long firstStep;
    private final int steps;

    public JobSet(List<Job> jobs) {
        this.jobs = List.copyOf(jobs);
        byRelease = jobs.stream().collect(Collectors.groupingBy(Job::release));
        firstStep = jobs.stream().mapToLong(Job::release).min().orElse(0);
        long span = jobs.stream().mapToLong(Job::endStep).max().orElse(0) - firstStep;
        if (span < 0 || span > MAX_STEPS) {
            throw new BadInputException("the jobs span more than " + MAX_STEPS + " steps. Use a longer step.");
        }
        steps = (int) span;
    }

    public long firstStep() {
        return firstStep;
    }

    /** From the first release to the last deadline. */
    public int steps() {
        return steps;
    }

    public List<Job> releasedIn(long step) {
        return byRelease.getOrDefault(step, List.of());
    }

    /** The paper's J^δ: each job has only 1 − δ of its time. */
    public Instance shrunk(double delta) {
        return new Instance(jobs, firstStep, steps, delta);
    }
}
