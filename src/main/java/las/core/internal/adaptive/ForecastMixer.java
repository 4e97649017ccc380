package las.core.internal.adaptive;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * The work that {@link Adaptive} plans for: a mix of {@link Guesses}, each weighted by how well it has done.
 *
 * <p>What matters to a schedule is the error in cumulative work over a few deadlines, not in single steps. So once a
 * deadline a <em>trial</em> records the guesses of that moment, and each later step adds their cumulative errors to their
 * losses. A loss is kept over a long and a short memory. The long one tells guesses apart that differ little, and the
 * short one notices within a few deadlines that a forecast has gone bad, or come good.
 */
public final class ForecastMixer {
    /** Trials that run at once. One starts each deadline, so each lasts three. */
    private static final int TRIALS = 3;

    // How many deadlines the long and the short loss look back.
    private static final double LONG_MEMORY = 200;
    private static final double SHORT_MEMORY = 5;

    /** The deadlines over which a new key with no forecast moves from OA's caution to the full mix. */
    private static final double PROBATION = 1;

    /** Guesses that are all within this share of the real work count as equally good. */
    private static final double TOLERATED_ERROR = 0.006;

    /** The share of the long loss in the short one, which keeps a lucky run from taking all the weight. */
    private static final double STEADYING = 0.06;

    /** Added to each loss, so that a guess with no error yet has a finite weight. */
    private static final double LEAST_LOSS = 0.01;

    private static final class Trial {
        final Guesses guesses;

        /** Each guess's work since the trial began, less the real work. */
        double[] errors = new double[Guesses.COUNT];

        double real;

        Trial(Guesses guesses) {
            this.guesses = guesses;
        }
    }

    private final int deadline;
    private final double longKeep;
    private final double shortKeep;
    private RecentWork recent;
    private final Deque<Trial> trials = new ArrayDeque<>(TRIALS);
    private double[] longLoss = new double[Guesses.COUNT];
    private double[] shortLoss = new double[Guesses.COUNT];

    public ForecastMixer(int deadline) {
        this.deadline = deadline;
        recent = new RecentWork(deadline);
        longKeep = 1 - 1 / (1 + LONG_MEMORY * deadline);
        shortKeep = 1 - 1 / (1 + SHORT_MEMORY * deadline);
    }

    /** Learns from a step. {@code forecast} is what was forecast for it, or NaN. */
    public void observe(double work, double forecast) {
        for (int i = 0; i < Guesses.COUNT; i++) {
            longLoss[i] *= longKeep;
            shortLoss[i] *= shortKeep;
        }
        double[] guessed = new double[Guesses.COUNT];
        for (Trial trial : trials) {
            trial.guesses.next(forecast, guessed);
            score(trial, guessed, work);
        }
        boolean startsTrial = recent.steps() % deadline == 0;
        recent.add(work, forecast);
        if (startsTrial) {
            if (trials.size() == TRIALS) {
                trials.remove();
            }
            trials.add(new Trial(recent.guesses()));
        }
    }

    private void score(Trial trial, double[] guessed, double work) {
        trial.real += work;
        double tolerated = TOLERATED_ERROR * (trial.real + recent.level() * deadline);
        double size = tolerated * tolerated;
        for (int i = 0; i < Guesses.COUNT; i++) {
            trial.errors[i] += guessed[i] - work;
            size += trial.errors[i] * trial.errors[i] / Guesses.COUNT;
        }
        // Each loss is relative to that of all guesses, so a spike that none foresaw does not drown the record.
        for (int i = 0; i < Guesses.COUNT && size > 0; i++) {
            double loss = trial.errors[i] * trial.errors[i] / size;
            longLoss[i] += loss;
            shortLoss[i] += loss;
        }
    }

    /**
     * Replaces the forecast of each step after the current one, which is at index 0, by the work expected from the next
     * step up to that one.
     */
    void accumulate(double[] forecast) {
        double[] weights = weights();
        // A new key may be a short visit rather than a stream. With no forecast to go by, it starts out as OA does.
        double age = (double) recent.steps() / (PROBATION * deadline);
        if (age < 1 && Double.isNaN(forecast[1])) {
            Arrays.setAll(weights, i -> weights[i] * age);
        }
        forecast[0] = 0;
        recent.guesses().accumulate(weights, forecast);
    }

    /** A weight is the prior over the cube of the geometric mean of the two losses. */
    private double[] weights() {
        double[] weights = Guesses.prior();
        double sum = 0;
        for (int i = 0; i < Guesses.COUNT; i++) {
            double loss = (longLoss[i] + LEAST_LOSS) * (shortLoss[i] + LEAST_LOSS + STEADYING * longLoss[i]);
            weights[i] /= loss * Math.sqrt(loss);
            sum += weights[i];
        }
        for (int i = 0; i < Guesses.COUNT; i++) {
            weights[i] /= sum;
        }
        return weights;
    }

    /**
     * Takes over the record of {@code other}, if that is for the same deadline and no shorter than ours. Its recent work
     * counts only if it is still recent. {@code other} must not be used afterwards.
     *
     * @param gap how many steps lie between its next step and ours
     */
    void adopt(ForecastMixer other, long gap) {
        double enoughSteps = Math.min((double) recent.steps(), LONG_MEMORY * deadline);
        if (other.deadline != deadline || other.recent.steps() < enoughSteps) {
            return;
        }
        longLoss = other.longLoss;
        shortLoss = other.shortLoss;
        if (gap <= deadline) {
            recent = other.recent;
            trials.clear();
            trials.addAll(gap == 0 ? other.trials : List.of());
        }
    }

    public void save(StateWriter out) {
        recent.save(out);
        out.putDoubles(longLoss).putDoubles(shortLoss).putInt(trials.size());
        for (Trial trial : trials) {
            trial.guesses.save(out);
            out.putDoubles(trial.errors).putDouble(trial.real);
        }
    }

    public void restore(StateReader in) {
        recent.restore(in);
        longLoss = in.getDoubles();
        shortLoss = in.getDoubles();
        for (int left = in.getInt(); left > 0; left--) {
            Trial trial = new Trial(new Guesses(recent.fades(), in));
            trial.errors = in.getDoubles();
            trial.real = in.getDouble();
            trials.add(trial);
        }
    }
}
