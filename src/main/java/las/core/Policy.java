package las.core;

/**
 * An online scheduling rule: a state machine with no I/O and no clock, called once for each step, in order.
 *
 * <p>The work that it returns meets every deadline and never exceeds the backlog. {@link Runner} adds the speed limit.
 */
interface Policy {
    /** The work to do in this step. */
    double work(Step step);

    /**
     * True when {@link #work} looks at the backlog, and so makes up by itself for work that the speed limit cut. Other
     * policies settle each arrival's schedule when it comes.
     */
    default boolean followsBacklog() {
        return false;
    }

    default void save(StateWriter out) {}

    default void restore(StateReader in) {}

    /** The policy that {@code settings} name. {@code seed} settles its random choices. */
    static Policy of(Settings settings, long seed) {
        if (settings.shiftSteps() > 0) {
            return new NoiseRobust(settings, seed);
        }
        return switch (settings.policy()) {
            case ASAP -> new Asap();
            case AVR -> new AverageRate();
            case OA -> new OptimalAvailable(1);
            case QOA -> new OptimalAvailable(2 - 1 / settings.alpha());
            case BKP -> new Bkp(settings.deadlineSteps());
            case LAS_TRUST -> new Las(settings, 0);
            case LAS -> new Las(settings, settings.delta());
            case SPLIT -> new Split(settings, seed);
            case ADAPTIVE -> new Adaptive(settings);
        };
    }
}
