package las.core.internal.policy;

/** Does all work in the step that brings it, as a reactive autoscaler does. */
public final class Asap implements Policy {
    @Override
    public double work(Step step) {
        return step.backlog().total();
    }

    @Override
    public boolean followsBacklog() {
        return true;
    }
}
