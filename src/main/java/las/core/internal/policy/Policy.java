package las.core.internal.policy;

import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * An online scheduling rule: a state machine with no I/O and no clock, called once for each step, in order.
 *
 * <p>The work that it returns meets every deadline and never exceeds the backlog. {@link Runner} adds the speed limit.
 */
public interface Policy {
    /** The work to do in this step. */
    double work(Step step);

    /**
     * True when {@link #work} looks at the backlog, and so makes up by itself for work that the speed limit cut. Other
     * policies settle each arrival's schedule when it comes.
     */
    default boolean followsBacklog() {
        return false;
    }

    /** Why the {@code work} of the step just decided is not simply the lowest steady speed that meets every deadline. */
    default Reason reason(long step, double work) {
        return Reason.POLICY;
    }

    /** Says that the step which was just decided again had really done {@code work}, as it ran under other settings. */
    default void didInstead(double wanted, double work) {}

    default void save(StateWriter out) {}

    default void restore(StateReader in) {}
}
