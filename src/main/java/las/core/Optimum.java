package las.core;

import java.util.List;
import las.core.internal.offline.JobSet;
import las.core.internal.offline.TautString;
import las.core.internal.series.SparseValues;

/** The schedule of least energy, chosen with all work known. It is the same for every α, and has the lowest peak. */
public final class Optimum {
    private Optimum() {}

    /** For one deadline shared by all work, in O(n). The result has {@code deadlineSteps − 1} more steps than the work. */
    public static Series of(Series work, int deadlineSteps) {
        if (deadlineSteps < 1) {
            throw new BadInputException("the deadline is " + deadlineSteps + " steps. Give 1 or more.");
        }
        TautString string = new TautString(i -> work.at(work.firstStep() + i), work.length(), deadlineSteps);
        SparseValues schedule = new SparseValues();
        for (int point = 1; point < string.points(); point++) {
            int from = (int) string.time(point - 1);
            int to = (int) string.time(point);
            double speed = (string.done(point) - string.done(point - 1)) / (to - from);
            for (int step = from; step < to; step++) {
                schedule.add(step, speed);
            }
        }
        return new Series(work.firstStep(), work.length() + deadlineSteps - 1, schedule);
    }

    /** For jobs with deadlines of their own: the optimum of Yao, Demers and Shenker. It ends at the last deadline. */
    public static Series of(List<Job> jobs) {
        JobSet set = new JobSet(jobs);
        return Series.wrap(set.firstStep(), set.shrunk(0).optimum().perStep());
    }
}
