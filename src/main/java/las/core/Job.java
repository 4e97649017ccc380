package las.core;

/**
 * Work with a deadline of its own.
 *
 * @param release the step in which it arrives, counted from the Unix epoch
 * @param deadlineSteps how many steps may serve it, starting with {@code release}
 */
public record Job(long release, int deadlineSteps, double work) {
    public Job {
        if (deadlineSteps < 1 || deadlineSteps > Settings.MAX_DEADLINE_STEPS) {
            throw new BadInputException("the deadline is " + deadlineSteps + " steps after the release. Give 1 to "
                    + Settings.MAX_DEADLINE_STEPS + " steps.");
        }
        if (!Series.isWork(work)) {
            throw new BadInputException("the work is " + work + ". Give a number from 0 to " + Series.MAX_WORK + ".");
        }
    }

    /** The first step in which the job would be late. */
    public long endStep() {
        return release + deadlineSteps;
    }
}
