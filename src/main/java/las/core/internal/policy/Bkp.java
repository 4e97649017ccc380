package las.core.internal.policy;

import java.util.Arrays;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The algorithm of Bansal, Kimbrel and Pruhs. At time t its speed is the maximum, over x > 0, of W(x) / x, where W(x) is
 * the work released in [t − (e − 1)x, t] that is due by t + x. It uses at most 2(α/(α − 1))^α e^α times the optimal
 * energy.
 *
 * <p>A step's work is that speed, averaged by the midpoint rule and capped by the backlog. Windows with x ≥ D reach
 * back without bound, but only a release on the lower convex hull of cumulative work can start the best one, so only
 * those are kept.
 */
public final class Bkp implements Policy {
    public static final int SAMPLES = 8;
    private static final double REACH = Math.E - 1;

    /** Only traffic that rises without a pause for this many steps fills the hull; its oldest point then goes. */
    private static final int MAX_HULL = 1024;

    private final int deadline;

    /** By age in steps: the work released then or since. It covers every window with x < D. */
    private double[] since;

    /** The same for the older releases on the hull, oldest first, with their ages. */
    private double[] hullSince = new double[0];

    private double[] hullAge = new double[0];

    public Bkp(int deadline) {
        this.deadline = deadline;
        since = new double[(int) Math.ceil(REACH * deadline) + 1];
    }

    @Override
    public double work(Step step) {
        release(step.arrived());
        if (step.backlog().total() == 0) {
            return 0;
        }
        double sum = 0;
        for (int sample = 0; sample < SAMPLES; sample++) {
            sum += speed((sample + 0.5) / SAMPLES);
        }
        Backlog backlog = step.backlog();
        return Math.min(Math.max(sum / SAMPLES, backlog.evenPace(step.index())), backlog.total());
    }

    @Override
    public boolean followsBacklog() {
        return true;
    }

    /** Moves on to the next step, in which {@code work} is released. */
    public void release(double work) {
        addToHull(since.length - 1, since[since.length - 1]);
        for (int i = 0; i < hullAge.length; i++) {
            hullAge[i]++;
            hullSince[i] += work;
        }
        if (work == 0 && since[since.length - 1] == 0) {
            return;
        }
        for (int age = since.length - 1; age > 0; age--) {
            since[age] = since[age - 1] + work;
        }
        since[0] = work;
    }

    /** The formula's speed at {@code fraction} of the way through the current step, above 0. */
    public double speed(double fraction) {
        double best = 0;
        // The maximum lies where one edge of the window meets a job: first its release, then its deadline.
        for (int age = 0; age < since.length; age++) {
            double x = (age + fraction) / REACH;
            best = Math.max(best, between(age, (int) Math.ceil(deadline - fraction - x)) / x);
        }
        for (int age = 0; age < deadline; age++) {
            double x = deadline - age - fraction;
            best = Math.max(best, between((int) Math.floor(REACH * x - fraction), age) / x);
        }
        for (int i = 0; i < hullAge.length; i++) {
            best = Math.max(best, hullSince[i] * REACH / (hullAge[i] + fraction));
        }
        return best;
    }

    private double between(int oldest, int newest) {
        return oldest < Math.max(0, newest) ? 0 : since[oldest] - (newest > 0 ? since[newest - 1] : 0);
    }

    private void addToHull(double age, double work) {
        int end = hullAge.length;
        while (end >= 2
                && (hullSince[end - 2] - hullSince[end - 1]) * (hullAge[end - 1] - age)
                        >= (hullSince[end - 1] - work) * (hullAge[end - 2] - hullAge[end - 1])) {
            end--;
        }
        int first = end == MAX_HULL ? 1 : 0;
        hullAge = Arrays.copyOfRange(hullAge, first, end + 1);
        hullSince = Arrays.copyOfRange(hullSince, first, end + 1);
        hullAge[end - first] = age;
        hullSince[end - first] = work;
    }

    @Override
    public void save(StateWriter out) {
        out.putDoubles(since).putDoubles(hullSince).putDoubles(hullAge);
    }

    @Override
    public void restore(StateReader in) {
        since = in.getDoubles();
        hullSince = in.getDoubles();
        hullAge = in.getDoubles();
    }
}
