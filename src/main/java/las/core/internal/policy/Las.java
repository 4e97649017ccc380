package las.core.internal.policy;

import las.core.Settings;
import las.core.internal.forecast.Forecast;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * LAS on a stream: whenever a step has a forecast and no plan, the run of forecast steps that starts there is planned
 * as one {@link LasPlan}.
 *
 * <p>A plan made from prediction updates runs to its end. One made from the built-in forecast lasts a day, and gives
 * way as soon as an update covers the current step.
 */
public final class Las implements Policy {
    private static final long DAY_MILLIS = 86_400_000;

    private final int deadline;
    private final double delta;
    private final int stepsPerDay;
    private final Commitments planned = new Commitments();
    private LasPlan plan;
    private boolean provisional;

    /** A {@code delta} of 0 gives LAS-Trust. */
    public Las(Settings settings, double delta) {
        this.delta = delta;
        deadline = settings.deadlineSteps();
        stepsPerDay = (int) (DAY_MILLIS / settings.step().toMillis());
        plan = LasPlan.none(deadline);
    }

    @Override
    public double work(Step step) {
        if (provisional || !plan.covers(step.index())) {
            replan(step.index(), step.forecast());
        }
        plan.schedule(step.index(), step.arrived(), run -> planned.add(run, deadline));
        return planned.take();
    }

    private void replan(long step, Forecast forecast) {
        int published = forecast.published(step);
        if (published == 0 && (plan.covers(step) || !isKnown(step, forecast))) {
            return;
        }
        provisional = published == 0;
        double[] predicted = new double[provisional ? stepsPerDay : published];
        forecast.fill(step, predicted);
        plan = new LasPlan(step, predicted, deadline, delta);
    }

    private static boolean isKnown(long step, Forecast forecast) {
        double[] now = new double[1];
        forecast.fill(step, now);
        return !Double.isNaN(now[0]);
    }

    @Override
    public Reason reason(long step, double work) {
        return plan.reason(step);
    }

    @Override
    public void save(StateWriter out) {
        planned.save(out.putBoolean(provisional));
        plan.save(out);
    }

    @Override
    public void restore(StateReader in) {
        provisional = in.getBoolean();
        planned.restore(in);
        plan = LasPlan.restore(in, deadline, delta);
    }
}
