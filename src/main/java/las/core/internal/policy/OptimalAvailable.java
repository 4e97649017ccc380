package las.core.internal.policy;

/**
 * Optimal Available (OA): the speed that would be optimal if nothing more arrived. It uses at most α^α times the optimal
 * energy. qOA runs q = 2 − 1/α times as fast, up to the backlog, as more work usually does arrive.
 */
public final class OptimalAvailable implements Policy {
    private final double q;

    public OptimalAvailable(double q) {
        this.q = q;
    }

    @Override
    public double work(Step step) {
        return Math.min(
                q * step.backlog().evenPace(step.index()), step.backlog().total());
    }

    @Override
    public boolean followsBacklog() {
        return true;
    }
}
