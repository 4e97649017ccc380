package las.core.internal.adaptive;

import las.core.Settings;
import las.core.internal.policy.AverageRate;
import las.core.internal.policy.Backlog;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Policy;
import las.core.internal.policy.Reason;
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
 * deadline. Last, {@link RegretGuard} holds the energy to (1 + γ) times that of plain OA, whatever the forecast. The proof
 * is in docs/policies.md.
 *
 * <p>With an efficient speed it never runs slower than that while work waits. Waiting saves nothing there on real hardware,
 * and the lead that it gains keeps deadlines under a speed limit.
 *
 * <p>The guard is off with an efficient speed, under a speed limit and on a real queue. There a lead over OA is what
 * keeps deadlines, so giving it up to save energy could make work late.
 */
public final class Adaptive implements Policy {
    private static final int HORIZON_DEADLINES = 8;

    /** Under a speed limit, it keeps room for this many times the work that it expects. */
    private static final double PEAK_MARGIN = 1.25;

    private final int deadline;
    private final double delta;
    private final double maxWork;
    private final double efficientWork;
    private final int horizon;
    private final boolean guarded;
    private final AverageRate average = new AverageRate();
    private final ForecastMixer mixer;
    private final RegretGuard guard;

    /** Whether the last plan needed the whole horizon, so that the next starts with it. It changes no speed, and is not saved. */
    private boolean looksFar;

    public Adaptive(Settings settings) {
        deadline = settings.deadlineSteps();
        delta = Parameters.delta(settings);
        maxWork = Parameters.maxWork(settings);
        efficientWork = settings.efficientSpeed() * settings.step().toSeconds();
        horizon = HORIZON_DEADLINES * deadline;
        mixer = new ForecastMixer(deadline);
        guarded = Parameters.hasNoHardware(settings);
        guard = new RegretGuard(settings);
    }

    @Override
    public double work(Step step) {
        double floor = step.backlog().evenPace(step.index());
        double wanted = plan(step, Math.max(efficientWork, floor));
        if (!guarded || step.realQueue()) {
            guard.skip(step);
            return wanted;
        }
        return guard.allow(step, floor, wanted);
    }

    private double plan(Step step, double floor) {
        double ceiling = average.work(step) / delta;
        double backlog = step.backlog().total();
        boolean limited = maxWork < Double.POSITIVE_INFINITY;
        boolean plans = backlog > efficientWork;
        double[] expected = forecast(step, !plans ? 0 : limited || looksFar ? horizon : nearHorizon(step));
        mixer.observe(step.arrived(), expected[0]);
        if (!plans) {
            return backlog;
        }
        WorkBounds bounds = bounds(step, expected);
        if (!bounds.bends() && expected.length <= horizon) {
            bounds = bounds(step, forecast(step, horizon));
        }
        looksFar = !bounds.bends();
        double speed = bounds.firstSpeed();
        if (limited) {
            speed = Math.max(speed, bounds.speedToStayUnder(maxWork, PEAK_MARGIN));
        }
        return Math.min(backlog, Math.max(floor, Math.min(speed, ceiling)));
    }

    /** A little past the backlog's last deadline. A plan that bends by then is the same over any longer horizon. */
    private int nearHorizon(Step step) {
        Backlog backlog = step.backlog();
        long left = backlog.size() == 0 ? 0 : Math.max(0, backlog.dueStep(backlog.size() - 1) - step.index());
        return (int) Math.min(horizon, left + left / 4 + 3);
    }

    /** The forecast of this step and of {@code steps} more. */
    private static double[] forecast(Step step, int steps) {
        double[] forecast = new double[steps + 1];
        step.forecast().fill(step.index(), forecast);
        return forecast;
    }

    private WorkBounds bounds(Step step, double[] forecast) {
        mixer.accumulate(forecast);
        return new WorkBounds(step, forecast, deadline);
    }

    /** Takes over how far to trust the forecast, from a mixer that stopped {@code gap} steps from now. */
    public void adopt(ForecastMixer learnt, long gap) {
        mixer.adopt(learnt, gap);
        guard.forecastGiven();
    }

    @Override
    public boolean followsBacklog() {
        return true;
    }

    @Override
    public Reason reason(long step, double work) {
        return Reason.exceeds(work, efficientWork) ? Reason.FORECAST : Reason.EFFICIENT;
    }

    @Override
    public void didInstead(double wanted, double work) {
        guard.rebook(wanted, work);
    }

    @Override
    public void save(StateWriter out) {
        average.save(out);
        mixer.save(out);
        guard.save(out);
    }

    @Override
    public void restore(StateReader in) {
        average.restore(in);
        mixer.restore(in);
        if (in.format() > 1) {
            guard.restore(in);
        }
    }
}
