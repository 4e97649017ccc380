package las.core.internal.hardware;

/**
 * Picks a pool's replica count. It holds the count for as long as that keeps the deadlines, is near the plan and leaves no
 * replica without work. Otherwise it moves to the plan.
 *
 * <p>Holding costs nothing: a replica-hour does the same work whenever it is spent, while each change pays for a start-up.
 * The choice is made inside the scheduler's feedback loop, which would take a count that an actuator held on its own for
 * workers that are too slow or too fast.
 */
public final class ReplicaChooser {
    /** A count is near the plan within this share of it, or within one replica. */
    private static final double NEAR = 0.4;

    private ReplicaChooser() {}

    /**
     * The next count. All amounts are in replicas.
     *
     * @param planned what the policy wants
     * @param least the lowest count that, if held, meets the deadline of all work that waits
     * @param waiting the count that would do all of that work in one step
     */
    public static int next(Pool pool, int held, double planned, double least, double waiting) {
        // Close to the maximum there is little room to catch up later, so the count may trail the plan by less.
        double trailing = planned - (pool.max() - planned) / 2;
        int fewest = pool.atLeast(Math.max(Math.max(least, trailing), Math.min(1, planned)));
        boolean near = Math.abs(held - planned) <= Math.max(1, NEAR * planned);
        if (near && held >= fewest && held <= pool.atLeast(waiting)) {
            return held;
        }
        return Math.max(fewest, pool.atLeast(Math.rint(planned)));
    }
}
