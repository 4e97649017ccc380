package las.core.internal.adaptive;

import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Fast and slow running means of the work, and of how it compares with the forecast.
 *
 * <p>A step counts only up to a multiple of what was expected, so a burst is not taken for a new level at once. A real
 * rise gets through within a few steps, as each step raises the limit for the next.
 */
final class RecentWork {
    // How far back the two means look, in deadlines.
    private static final double FAST_DEADLINES = 1.0 / 30;
    private static final double SLOW_DEADLINES = 10;

    /** A burst fades over one deadline, and a new level over this many steps times √D. */
    private static final double LEVEL_LASTS = 110;

    /** The fast mean counts a step up to this multiple of what was expected. */
    private static final double LARGEST_RISE = 2;

    /** The slow mean takes this many times more, since bursts that keep coming are part of the load. */
    private static final double SLOW_LIMIT = 8;

    /** This share of a step's AVR speed always counts, so that a level can start from nothing. */
    private static final double START_SHARE = 0.25;

    /** Work below this share of the slow level says little about a ratio. */
    private static final double DOUBT = 0.5;

    private static final double LARGEST_RATIO = 1e6;

    private final int deadline;
    private final Guesses.Fades fades;
    private final Means fast;
    private final Means slow;
    private long steps;
    private long forecastSteps;

    /** Exponential means, which are plain means until enough steps have been seen. */
    private static final class Means {
        final double rate;
        double level;

        // These two count only the steps that had a forecast.
        double real;
        double forecast;

        Means(double steps) {
            rate = 1 / (1 + steps);
        }

        void add(double work, long count, double expected, long forecastCount) {
            level += (work - level) * Math.max(rate, 1.0 / count);
            if (!Double.isNaN(expected)) {
                real += (work - real) * Math.max(rate, 1.0 / forecastCount);
                forecast += (expected - forecast) * Math.max(rate, 1.0 / forecastCount);
            }
        }

        /** Real over forecast work, drawn towards {@code usual} when both are small beside {@code doubt}. */
        double ratio(double usual, double doubt) {
            return forecast + doubt > 0 ? Math.min(LARGEST_RATIO, (real + doubt * usual) / (forecast + doubt)) : usual;
        }
    }

    RecentWork(int deadline) {
        this.deadline = deadline;
        fast = new Means(FAST_DEADLINES * deadline);
        slow = new Means(SLOW_DEADLINES * deadline);
        fades = new Guesses.Fades(1 - 1 / (1.0 + deadline), 1 - 1 / (1 + LEVEL_LASTS * Math.sqrt(deadline)));
    }

    /** {@code forecast} is NaN when the step had none. */
    void add(double work, double forecast) {
        double expected = Math.max(fast.level, slow.level);
        if (!Double.isNaN(forecast)) {
            expected = Math.max(expected, forecast * Math.max(fastRatio(), slowRatio()));
            forecastSteps++;
        }
        steps++;
        double limit = LARGEST_RISE * expected + START_SHARE * work / deadline;
        fast.add(Math.min(work, limit), steps, forecast, forecastSteps);
        slow.add(Math.min(work, SLOW_LIMIT * limit), steps, forecast, forecastSteps);
    }

    double level() {
        return slow.level;
    }

    long steps() {
        return steps;
    }

    Guesses.Fades fades() {
        return fades;
    }

    Guesses guesses() {
        return new Guesses(fades, slow.level, fast.level, slowRatio(), fastRatio());
    }

    /** It leans towards 1, which keeps sparse traffic from chasing its own noise. */
    private double slowRatio() {
        return slow.ratio(1, DOUBT * slow.level);
    }

    private double fastRatio() {
        return fast.ratio(slowRatio(), DOUBT * slow.level);
    }

    void save(StateWriter out) {
        out.putLong(steps).putLong(forecastSteps);
        for (Means means : new Means[] {fast, slow}) {
            out.putDouble(means.level).putDouble(means.real).putDouble(means.forecast);
        }
    }

    void restore(StateReader in) {
        steps = in.getLong();
        forecastSteps = in.getLong();
        for (Means means : new Means[] {fast, slow}) {
            means.level = in.getDouble();
            means.real = in.getDouble();
            means.forecast = in.getDouble();
        }
    }
}
