package las.core.internal.policy;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import las.core.Job;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.core.internal.forecast.Forecast;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The paper's Noise-Robust: makes a policy tolerate a forecast that is up to m = ηD steps early or late.
 *
 * <p>The work of step i fills the steps i − m to i + m, earliest first, each up to (1 + ζ) times its forecast, and what
 * does not fit is shared evenly among them. Step i − m is then final and goes to the inner policy, which sees the
 * forecast m steps late and has a deadline of D − 2m.
 */
public final class NoiseRobust implements Policy {
    private final int shift;
    private final int innerDeadline;
    private final double headroom;
    private final Runner inner;

    /** The paper's w_online for steps i − m to i + m. */
    private double[] assigned;

    /** (1 + ζ) times the forecast, as it stood, for each of the steps i − m to i − 1. */
    private double[] past;

    private long nextStep;

    /** {@code policy} makes the wrapped policy from its own settings. */
    public NoiseRobust(Settings settings, Function<Settings, Policy> policy) {
        shift = settings.shiftSteps();
        innerDeadline = settings.deadlineSteps() - 2 * shift;
        headroom = 1 + settings.shiftSlack();
        inner = new Runner(policy.apply(innerSettings(settings)), Double.POSITIVE_INFINITY);
        assigned = new double[2 * shift + 1];
        past = new double[shift];
        Arrays.fill(past, Double.NaN);
    }

    private static Settings innerSettings(Settings outer) {
        return outer.toBuilder()
                .deadline(outer.step().multipliedBy(outer.deadlineSteps() - 2L * outer.shiftSteps()))
                .shiftTolerance(0)
                .build();
    }

    @Override
    public double work(Step step) {
        Forecast delayed = new Delayed(step.forecast());
        double[] capacity = new double[assigned.length];
        delayed.fill(step.index(), capacity);
        assign(step.arrived(), capacity);

        List<Job> released = List.of(new Job(step.index(), innerDeadline, Math.min(assigned[0], Series.MAX_WORK)));
        double work =
                inner.run(step.index(), released, delayed, step.realQueue()).work();

        System.arraycopy(assigned, 1, assigned, 0, 2 * shift);
        assigned[2 * shift] = 0;
        System.arraycopy(capacity, 1, past, 0, shift);
        nextStep = step.index() + 1;
        return work;
    }

    private void assign(double work, double[] capacity) {
        double left = work;
        for (int j = 0; j < assigned.length; j++) {
            if (capacity[j] > assigned[j]) {
                double part = Math.min(left, capacity[j] - assigned[j]);
                assigned[j] += part;
                left -= part;
            }
        }
        for (int j = 0; j < assigned.length; j++) {
            assigned[j] += left / assigned.length;
        }
    }

    @Override
    public void save(StateWriter out) {
        inner.save(out.putDoubles(assigned).putDoubles(past).putLong(nextStep), nextStep);
    }

    @Override
    public void restore(StateReader in) {
        assigned = in.getDoubles();
        past = in.getDoubles();
        nextStep = in.getLong();
        inner.restore(in, nextStep);
    }

    /** The inner policy's forecast: (1 + ζ) times the real one, m steps late. */
    private final class Delayed implements Forecast {
        private final Forecast real;

        Delayed(Forecast real) {
            this.real = real;
        }

        @Override
        public void fill(long step, double[] into) {
            double[] ahead = new double[Math.max(0, into.length - shift)];
            real.fill(step, ahead);
            for (int i = 0; i < into.length; i++) {
                into[i] = i < shift ? past[i] : headroom * ahead[i - shift];
            }
        }

        @Override
        public int published(long step) {
            int published = real.published(step);
            return published == 0 ? 0 : Math.min(published + shift, Prediction.MAX_STEPS);
        }

        @Override
        public boolean hasUpdate() {
            return real.hasUpdate();
        }
    }
}
