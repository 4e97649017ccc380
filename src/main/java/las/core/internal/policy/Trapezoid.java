package las.core.internal.policy;

/**
 * Robustify, for one piece of work: a constant speed on {@code [start, start + length]}, averaged over the last {@code
 * smoothing} (the paper's δD) of time. The speed rises linearly, holds, and falls linearly. Times are in steps.
 */
public record Trapezoid(double work, double start, double length, double smoothing) {
    public double end() {
        return start + length + smoothing;
    }

    /** How long the rise takes, and the fall. */
    public double ramp() {
        return Math.min(length, smoothing);
    }

    /** The time from the start of the rise to the start of the fall. */
    public double span() {
        return Math.max(length, smoothing);
    }

    /** The integral of the speed up to {@code time}, over the work. Each piece is stable however short it is. */
    double shareDoneBy(double time) {
        double since = time - start;
        double left = length + smoothing - since;
        if (since <= 0) {
            return 0;
        }
        if (left <= 0) {
            return 1;
        }
        if (since < ramp()) {
            return since / ramp() * since / (2 * span());
        }
        return left < ramp() ? 1 - left / ramp() * left / (2 * span()) : (since - ramp() / 2) / span();
    }

    public double speedAt(double time) {
        double inside = Math.min(time - start, end() - time);
        return inside <= 0 ? 0 : work / span() * Math.min(1, inside / ramp());
    }
}
