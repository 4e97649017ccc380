package las.core.internal.policy;

import java.util.SplittableRandom;
import las.core.Settings;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The paper's scheme for evolving predictors. Time is cut into the intervals [2(jk − x)D, 2((j + 1)k − x)D). Jobs that
 * lie wholly inside one run as LAS, with the forecast held at its start; jobs that cross an edge run as AVR.
 */
public final class Split implements Policy {
    private final int deadline;
    private final double delta;
    private final long interval;
    private final Commitments planned = new Commitments();

    /** The paper's x. */
    private int offset;

    private boolean started;
    private LasPlan plan;

    public Split(Settings settings, long seed) {
        deadline = settings.deadlineSteps();
        delta = Parameters.delta(settings);
        interval = 2L * settings.splitK() * deadline;
        offset = settings.splitOffset().orElseGet(() -> new SplittableRandom(seed).nextInt(settings.splitK()));
        plan = LasPlan.none(deadline);
    }

    @Override
    public double work(Step step) {
        long elapsed = Math.floorMod(step.index() + 2L * offset * deadline, interval);
        if (elapsed == 0 || !started) {
            double[] predicted = new double[(int) Math.max(0, interval - elapsed - deadline + 1)];
            step.forecast().fill(step.index(), predicted);
            plan = new LasPlan(step.index(), predicted, deadline, delta);
            started = true;
        }
        plan.schedule(step.index(), step.arrived(), run -> planned.add(run, deadline));
        return planned.take();
    }

    @Override
    public Reason reason(long step, double work) {
        return plan.reason(step);
    }

    @Override
    public void save(StateWriter out) {
        planned.save(out.putInt(offset).putBoolean(started));
        plan.save(out);
    }

    @Override
    public void restore(StateReader in) {
        offset = in.getInt();
        started = in.getBoolean();
        planned.restore(in);
        plan = LasPlan.restore(in, deadline, delta);
    }
}
