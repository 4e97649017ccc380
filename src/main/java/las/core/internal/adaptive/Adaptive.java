package las.core.internal.adaptive;

import las.core.Settings;
import las.core.internal.policy.AverageRate;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Policy;
import las.core.internal.policy.Step;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Plans again at every step, and learns how far to trust the forecast.
 *
 * <p>It takes the first speed of the optimal schedule for the real backlog plus the work that {@link ForecastMixer} expects over
 * a horizon of 8D steps. Time per step is linear in the horizon.
 *
 * <p>The speed is then clamped to [OA, max(OA, AVR/δ)], with OA taken on the real backlog. The floor keeps every
 * deadline. With one deadline for all work, the clamp bounds energy by (α^α + (2/δ)^α) · OPT whatever the forecast; the
 * proof is in docs/policies.md.
 */
public final class Adaptive implements Policy {
    private static final int HORIZON_DEADLINES = 8;

    /** Under a speed limit, it keeps room for this many times the work that it expects. */
    private static final double PEAK_MARGIN = 1.25;

    private final int deadline;
    private final double delta;
    private final double maxWork;
    private final int horizon;
    private final AverageRate average = new AverageRate();
    private final ForecastMixer mixer;

    public Adaptive(Settings settings) {
        deadline = settings.deadlineSteps();
        delta = Parameters.delta(settings);
        maxWork = Parameters.maxWork(settings);
        horizon = HORIZON_DEADLINES * deadline;
        mixer = new ForecastMixer(deadline);
    }

    @Override
    public double work(Step step) {
        double ceiling = average.work(step) / delta;
        double backlog = step.backlog().total();
        double[] expected = new double[backlog == 0 ? 1 : horizon + 1];
        step.forecast().fill(step.index(), expected);
        mixer.observe(step.arrived(), expected[0]);
        if (backlog == 0) {
            return 0;
        }
        mixer.accumulate(expected);
        WorkBounds bounds = new WorkBounds(step, expected, deadline);
        double speed = bounds.firstSpeed();
        if (maxWork < Double.POSITIVE_INFINITY) {
            speed = Math.max(speed, bounds.speedToStayUnder(maxWork, PEAK_MARGIN));
        }
        return Math.min(backlog, Math.max(step.backlog().evenPace(step.index()), Math.min(speed, ceiling)));
    }

    @Override
    public boolean followsBacklog() {
        return true;
    }

    @Override
    public void save(StateWriter out) {
        average.save(out);
        mixer.save(out);
    }

    @Override
    public void restore(StateReader in) {
        average.restore(in);
        mixer.restore(in);
    }
}
