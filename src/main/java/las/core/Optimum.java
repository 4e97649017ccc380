package las.core;

import java.util.Arrays;
import java.util.List;
import las.core.internal.offline.JobSet;
import las.core.internal.offline.TautString;

/** The schedule of least energy, chosen with all work known. It is the same for every α, and has the lowest peak. */
public final class Optimum {
    private Optimum() {}

    /** For one deadline shared by all work, in O(n). The result has {@code deadlineSteps − 1} more steps than the work. */
    public static Series of(Series work, int deadlineSteps) {
        if (deadlineSteps < 1) {
            throw new BadInputException("the deadline is " + deadlineSteps + " steps. Give 1 or more.");
        }
        TautString string = new TautString(work.toArray(), deadlineSteps);
        double[] schedule = new double[work.length() + deadlineSteps - 1];
        for (int point = 1; point < string.points(); point++) {
            int from = (int) string.time(point - 1);
            int to = (int) string.time(point);
            Arrays.fill(schedule, from, to, (string.done(point) - string.done(point - 1)) / (to - from));
        }
        return Series.wrap(work.firstStep(), schedule);
    }

    /** For jobs with deadlines of their own: the optimum of Yao, Demers and Shenker. It ends at the last deadline. */
    public static Series of(List<Job> jobs) {
        JobSet set = new JobSet(jobs);
        return Series.wrap(set.firstStep(), set.shrunk(0).optimum().perStep());
    }
}
