package las.core.internal.policy;

import java.util.Arrays;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The work that has arrived and is not done, served earliest deadline first.
 *
 * <p>An entry's <em>due step</em> is the last step that may serve it. Entries are sorted by due step, which is
 * distinct, and their work is above 0. Work that outlives its due step is <em>overdue</em>, and is served before all else.
 */
public final class Backlog {
    /** The share of an amount of work that is put down to rounding. */
    public static final double ROUNDING = 1e-12;

    /** Stands for the arrival step of work that came without one. */
    public static final long UNKNOWN = Long.MIN_VALUE;

    private long[] due = new long[4];
    private double[] work = new double[4];

    /** The earliest step that brought work to each entry. */
    private long[] arrival = new long[4];

    private int size;
    private double overdue;
    private final OverdueAges overdueAges = new OverdueAges();

    public void add(long dueStep, double amount) {
        add(dueStep, amount, UNKNOWN);
    }

    void add(long dueStep, double amount, long arrivalStep) {
        if (amount == 0) {
            return;
        }
        int at = size;
        while (at > 0 && due[at - 1] > dueStep) {
            at--;
        }
        if (at > 0 && due[at - 1] == dueStep) {
            work[at - 1] += amount;
            arrival[at - 1] = Math.min(arrival[at - 1], arrivalStep);
            return;
        }
        if (size == due.length) {
            due = Arrays.copyOf(due, size + size / 2);
            work = Arrays.copyOf(work, due.length);
            arrival = Arrays.copyOf(arrival, due.length);
        }
        System.arraycopy(due, at, due, at + 1, size - at);
        System.arraycopy(work, at, work, at + 1, size - at);
        System.arraycopy(arrival, at, arrival, at + 1, size - at);
        arrival[at] = arrivalStep;
        due[at] = dueStep;
        work[at] = amount;
        size++;
    }

    public int size() {
        return size;
    }

    public long dueStep(int entry) {
        return due[entry];
    }

    public double work(int entry) {
        return work[entry];
    }

    public double overdue() {
        return overdue;
    }

    public double total() {
        return dueBy(Long.MAX_VALUE);
    }

    /** The step that brought the oldest work, which may be {@link #UNKNOWN}; {@link Long#MAX_VALUE} with no work. */
    long firstArrival() {
        long first = overdueAges.firstArrival();
        for (int i = 0; i < size; i++) {
            first = Math.min(first, arrival[i]);
        }
        return first;
    }

    /** The work that must be done by the end of {@code step}, with all that is overdue. */
    double dueBy(long step) {
        double sum = overdue;
        for (int i = 0; i < size && due[i] <= step; i++) {
            sum += work[i];
        }
        return sum;
    }

    /** The lowest constant work per step, from {@code step} on, that meets every deadline: OA's speed. */
    public double evenPace(long step) {
        double sum = overdue;
        double pace = overdue;
        for (int i = 0; i < size; i++) {
            sum += work[i];
            pace = Math.max(pace, sum / (double) (due[i] - step + 1));
        }
        return pace;
    }

    /** Does {@code amount} of work in {@code step}, and returns the work that became overdue with it. */
    double serve(long step, double amount) {
        // Comparing against running sums, formed as dueBy forms them, makes serving dueBy(step) leave exactly nothing.
        double reach = amount * (1 + ROUNDING);
        double sum = overdue;
        int done = 0;
        if (sum > reach) {
            overdue -= amount;
        } else {
            overdue = 0;
            while (done < size && sum + work[done] <= reach) {
                sum += work[done++];
            }
            if (done < size && amount > sum) {
                work[done] -= amount - sum;
            }
        }
        overdueAges.keep(overdue);
        double missed = 0;
        while (done < size && due[done] <= step) {
            overdueAges.add(arrival[done], work[done]);
            missed += work[done++];
        }
        overdue += missed;
        size -= done;
        System.arraycopy(due, done, due, 0, size);
        System.arraycopy(work, done, work, 0, size);
        System.arraycopy(arrival, done, arrival, 0, size);
        return missed;
    }

    void save(StateWriter out, long step) {
        out.putDouble(overdue).putInt(size);
        for (int i = 0; i < size; i++) {
            out.putInt((int) (due[i] - step)).putDouble(work[i]);
            out.putInt(arrival[i] == UNKNOWN ? 0 : (int) (due[i] - arrival[i] + 1));
        }
        overdueAges.save(out);
    }

    void restore(StateReader in, long step) {
        overdue = in.getDouble();
        boolean hasAges = in.format() >= 2;
        for (int left = in.getInt(); left > 0; left--) {
            long dueStep = step + in.getInt();
            double amount = in.getDouble();
            int deadline = hasAges ? in.getInt() : 0;
            add(dueStep, amount, deadline == 0 ? UNKNOWN : dueStep - deadline + 1);
        }
        if (hasAges) {
            overdueAges.restore(in);
        } else if (overdue > 0) {
            overdueAges.add(UNKNOWN, overdue);
        }
    }
}
