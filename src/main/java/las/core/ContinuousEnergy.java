package las.core;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import las.core.internal.policy.Bkp;
import las.core.internal.policy.LasPlan;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Trapezoid;

/**
 * Energy as the paper charges it: the integral of speed^α over continuous time, for one instance. Commands average the
 * speed over each step, which costs a little less.
 */
public final class ContinuousEnergy {
    private ContinuousEnergy() {}

    /** LAS with {@code forecast} as its one prediction, integrated exactly. */
    public static double las(Settings settings, Series work, Series forecast) {
        int deadline = settings.deadlineSteps();
        LasPlan plan = new LasPlan(forecast.firstStep(), forecast.toArray(), deadline, Parameters.delta(settings));
        List<Trapezoid> running = new ArrayList<>();
        double energy = 0;
        for (int i = 0; i < work.length() + deadline - 1; i++) {
            int now = i;
            long step = work.firstStep() + i;
            plan.schedule(
                    step,
                    work.at(step),
                    run -> running.add(new Trapezoid(run.work(), now + run.start(), run.length(), run.smoothing())));
            running.removeIf(run -> run.end() <= now);
            energy += integrate(running, now, settings.alpha());
        }
        return energy;
    }

    /** BKP at its formula's speed up to the last deadline, even when no work is left, as the paper charges it. */
    public static double bkp(Settings settings, Series work) {
        Bkp bkp = new Bkp(settings.deadlineSteps());
        double energy = 0;
        for (long step = work.firstStep(); step < work.endStep() + settings.deadlineSteps() - 1; step++) {
            bkp.release(work.at(step));
            for (int sample = 0; sample < Bkp.SAMPLES; sample++) {
                energy += Math.pow(bkp.speed((sample + 0.5) / Bkp.SAMPLES), settings.alpha()) / Bkp.SAMPLES;
            }
        }
        return energy;
    }

    /** The energy of one step. The speed is linear between the corners of the runs. */
    private static double integrate(List<Trapezoid> runs, int step, double alpha) {
        double[] corners = DoubleStream.concat(
                        DoubleStream.of(step, step + 1),
                        runs.stream()
                                .flatMapToDouble(run -> DoubleStream.of(
                                        run.start(), run.start() + run.ramp(), run.start() + run.span(), run.end())))
                .filter(time -> time >= step && time <= step + 1)
                .sorted()
                .toArray();
        double energy = 0;
        for (int i = 1; i < corners.length; i++) {
            double length = corners[i] - corners[i - 1];
            // Two inner points give the line without asking for the speed at a corner, where it may jump.
            double early = speed(runs, corners[i - 1] + length / 4);
            double late = speed(runs, corners[i] - length / 4);
            energy +=
                    length * meanPower(Math.max(0, 1.5 * early - late / 2), Math.max(0, 1.5 * late - early / 2), alpha);
        }
        return energy;
    }

    private static double speed(List<Trapezoid> runs, double time) {
        return runs.stream().mapToDouble(run -> run.speedAt(time)).sum();
    }

    /** The mean of speed^α while the speed moves linearly from one value to another. */
    private static double meanPower(double from, double to, double alpha) {
        if (Math.abs(to - from) <= 1e-6 * Math.max(from, to)) {
            return Math.pow((from + to) / 2, alpha);
        }
        return (Math.pow(to, alpha + 1) - Math.pow(from, alpha + 1)) / ((alpha + 1) * (to - from));
    }
}
