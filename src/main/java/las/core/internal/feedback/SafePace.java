package las.core.internal.feedback;

import java.util.List;

/**
 * The lowest speed that, if it is held from now on, does each part of the queue a margin before its deadline. It allows
 * for capacity that is still starting. With no margin and no start-up it is OA's speed.
 *
 * <p>Parts come in the order in which they will be served. Times are in steps from now, and speeds in work per step.
 */
final class SafePace implements RealQueue.Waiting {
    /** With less time than this between the start of new capacity and a deadline, that capacity is not hurried for it. */
    private static final double SHORTEST_WINDOW = 0.25;

    /** Until {@code end}, no more than {@code speed} can be at work. */
    record Limit(double end, double speed) {}

    private final long step;
    private final List<Limit> limits;
    private final double startup;
    private final double margin;
    private double ahead;
    private double speed;
    private boolean behind;

    /** {@code limits} rise, and together last for the start-up time. */
    SafePace(long step, List<Limit> limits, double margin) {
        this.step = step;
        this.limits = limits;
        this.margin = margin;
        startup = limits.isEmpty() ? 0 : limits.get(limits.size() - 1).end();
    }

    @Override
    public void accept(long dueStep, double work) {
        ahead += work;
        behind |= dueStep < step;
        double left = (double) (dueStep - step + 1);
        // A part that is already inside its margin gets up to a step of new capacity, and so does one that is lost.
        double usable = left - startup;
        double window = usable < SHORTEST_WINDOW ? 1 : Math.max(usable - margin, Math.min(1, usable / 2));
        speed = Math.max(speed, speedToFinishBy(startup + window));
        if (!limits.isEmpty()) {
            // Capacity that is at work, or about to be, is not given up while a part needs it.
            double started = limits.get(limits.size() - 1).speed();
            speed = Math.max(speed, Math.min(started, speedToFinishBy(Math.max(left - margin, Math.min(1, left)))));
        }
    }

    double speed() {
        return speed;
    }

    /** Whether a part is past its due step. */
    boolean isBehind() {
        return behind;
    }

    /** Infinite when no speed does all the parts so far by then. */
    private double speedToFinishBy(double time) {
        double rest = ahead;
        double from = 0;
        for (Limit limit : limits) {
            if (from >= time || rest <= limit.speed() * (time - from)) {
                break;
            }
            double to = Math.min(time, limit.end());
            rest -= limit.speed() * (to - from);
            from = to;
        }
        return from < time ? rest / (time - from) : Double.POSITIVE_INFINITY;
    }
}
