package las.core.internal.engine;

import java.util.Map;
import java.util.Optional;
import las.core.Settings;
import las.core.StateSink;
import las.core.internal.adaptive.ForecastMixer;
import las.core.internal.forecast.Forecaster;
import las.core.internal.state.PageKind;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;

/**
 * Learns from past steps all that a {@link KeyScheduler} would have, without scheduling them: the seasons, and how far
 * {@code adaptive} should trust them. Neither depends on the speeds that were chosen.
 */
public final class Learner {
    private final long stepMillis;
    private final int deadlineSteps;
    private final long firstStep;
    private final Forecaster forecaster;
    private final ForecastMixer mixer;
    private long nextStep;

    public Learner(Settings settings, long firstStep) {
        this(settings, settings.deadlineSteps(), firstStep);
    }

    private Learner(Settings settings, int deadlineSteps, long firstStep) {
        stepMillis = settings.step().toMillis();
        this.deadlineSteps = deadlineSteps;
        this.firstStep = firstStep;
        forecaster = Forecaster.ofSeasons(settings);
        mixer = new ForecastMixer(deadlineSteps);
        nextStep = firstStep;
    }

    /** Takes in the work of {@link #nextStep}. */
    public void learn(double work) {
        mixer.observe(work, forecaster.begin(nextStep));
        forecaster.end(nextStep++, work);
    }

    public long firstStep() {
        return firstStep;
    }

    public long nextStep() {
        return nextStep;
    }

    Forecaster forecaster() {
        return forecaster;
    }

    ForecastMixer mixer() {
        return mixer;
    }

    /** Writes all of its pages. */
    public void save(StateSink sink) {
        new StateWriter(sink, true).page(PageKind.LEARNER.id(0), true, out -> {
            out.putLong(stepMillis).putInt(deadlineSteps).putLong(firstStep).putLong(nextStep);
            forecaster.save(out);
            mixer.save(out);
        });
    }

    /** Empty if it was saved under another step. Seasons that were learnt in another zone are left out. */
    public static Optional<Learner> restore(Settings settings, Map<Long, byte[]> pages) {
        StateReader in = new StateReader(pages).page(PageKind.LEARNER.id(0)).orElseThrow();
        if (in.getLong() != settings.step().toMillis()) {
            return Optional.empty();
        }
        Learner learner = new Learner(settings, in.getInt(), in.getLong());
        learner.nextStep = in.getLong();
        learner.forecaster.restore(in);
        learner.mixer.restore(in);
        return Optional.of(learner);
    }
}
