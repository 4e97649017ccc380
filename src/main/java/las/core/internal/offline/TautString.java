package las.core.internal.offline;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The optimal schedule for uniform deadlines, as cumulative work over time.
 *
 * <p>Work done can be neither above the staircase of work released nor below the staircase of work due. The shortest
 * path between the two has the least energy for every α. The funnel algorithm finds it in O(n): from the path's last
 * known bend, the <em>apex</em>, it keeps a convex chain of the upper corners and a concave chain of the lower ones.
 */
public final class TautString {
    private final Chain path = new Chain();
    private final Chain upper = new Chain();
    private final Chain lower = new Chain();

    /** Job i, of {@code work[i]}, may run on {@code [i, i + deadline]}. The deadline may be any fraction above 0. */
    public TautString(double[] work, double deadline) {
        this(job -> work[job], work.length, deadline);
    }

    /** The same for {@code jobs} jobs whose work is not in an array. */
    public TautString(IntToDoubleFunction work, int jobs, double deadline) {
        path.add(0, 0);
        double released = 0;
        double due = 0;
        int nextRelease = 1;
        for (int job = 0; job < jobs; job++) {
            while (nextRelease < jobs && nextRelease <= job + deadline) {
                released += work.applyAsDouble(nextRelease - 1);
                addCorner(upper, lower, 1, nextRelease++, released);
            }
            due += work.applyAsDouble(job);
            addCorner(lower, upper, -1, job + deadline, due);
        }
        for (int i = lower.first; i < lower.end; i++) {
            path.add(lower.time[i], lower.done[i]);
        }
    }

    /** The number of points, from (0, 0) to the last deadline. The speed is constant between two of them. */
    public int points() {
        return path.end;
    }

    public double time(int point) {
        return path.time[point];
    }

    public double done(int point) {
        return path.done[point];
    }

    /** {@code side} is 1 for a corner that the path must pass below, and −1 for one that it must pass above. */
    private void addCorner(Chain own, Chain other, int side, double time, double done) {
        while (own.end > own.first) {
            Chain before = own.end - own.first > 1 ? own : path;
            int from = before == own ? own.end - 2 : path.end - 1;
            if (side * turn(before, from, own, own.end - 1, time, done) > 0) {
                break;
            }
            own.end--;
        }
        if (own.end == own.first) {
            while (other.end > other.first && side * turn(path, path.end - 1, other, other.first, time, done) < 0) {
                path.add(other.time[other.first], other.done[other.first]);
                other.first++;
            }
        }
        own.add(time, done);
    }

    /** Positive when (time, done) lies above the line from point {@code a} through point {@code b}. */
    private static double turn(Chain from, int a, Chain to, int b, double time, double done) {
        return (to.time[b] - from.time[a]) * (done - from.done[a])
                - (to.done[b] - from.done[a]) * (time - from.time[a]);
    }

    private static final class Chain {
        double[] time = new double[16];
        double[] done = new double[16];
        int first;
        int end;

        void add(double atTime, double atDone) {
            if (end == time.length) {
                time = Arrays.copyOf(time, 2 * end);
                done = Arrays.copyOf(done, 2 * end);
            }
            time[end] = atTime;
            done[end++] = atDone;
        }
    }
}
