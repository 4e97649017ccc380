package las.core.internal.forecast;

import java.time.Instant;
import java.util.Arrays;
import las.core.Prediction;
import las.core.Settings;
import las.core.internal.state.StateReader;
import las.core.internal.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** One key's forecast: its prediction updates, and the seasonal forecast wherever none of them covers a step. */
public final class Forecaster implements Forecast {
    private final Settings settings;
    private final Predictions predictions;
    private final @Nullable Seasons seasons;

    public Forecaster(Settings settings, Predictions predictions) {
        this(settings, predictions, settings.seasonal() && settings.policy().usesForecast());
    }

    private Forecaster(Settings settings, Predictions predictions, boolean seasonal) {
        this.settings = settings;
        this.predictions = predictions;
        seasons = seasonal ? new Seasons(settings) : null;
    }

    /** One with no updates, which learns the seasons whatever the policy. */
    public static Forecaster ofSeasons(Settings settings) {
        return new Forecaster(settings, new Predictions(), settings.seasonal());
    }

    /** Takes over the seasons of {@code other}. With {@code seamless}, its last step is the one before our next. */
    public void adopt(Forecaster other, boolean seamless) {
        if (seasons != null && other.seasons != null) {
            seasons.adopt(other.seasons, seamless);
        }
    }

    /** Makes {@code step} the current one, and returns what was expected of it, or NaN. */
    public double begin(long step) {
        predictions.advanceTo(step, settings.startOf(step));
        double[] now = new double[1];
        fill(step, now);
        return now[0];
    }

    /** Learns from the current step, after it has been scheduled. */
    public void end(long step, double arrived) {
        if (seasons != null) {
            seasons.observe(step, arrived);
        }
    }

    @Nullable
    public Instant issuedAt(long step) {
        Prediction covering = predictions.covering(step);
        return covering == null ? null : covering.issuedAt();
    }

    @Override
    public void fill(long step, double[] into) {
        if (seasons != null && predictions.run(step, into.length) < into.length) {
            seasons.fill(step, into);
        } else {
            Arrays.fill(into, Double.NaN);
        }
        predictions.overlay(step, into);
    }

    @Override
    public int published(long step) {
        return predictions.run(step, Prediction.MAX_STEPS);
    }

    @Override
    public boolean hasUpdate() {
        return predictions.anyInForce();
    }

    public void save(StateWriter out) {
        out.putBoolean(seasons != null);
        if (seasons != null) {
            seasons.save(out);
        }
    }

    /** Returns false when the saved seasons do not fit the settings, and their pages are left over. */
    public boolean restore(StateReader in) {
        if (!in.getBoolean()) {
            return true;
        }
        return (seasons == null ? new Seasons(settings) : seasons).restore(in) && seasons != null;
    }
}
