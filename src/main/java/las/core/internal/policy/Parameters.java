package las.core.internal.policy;

import las.core.Settings;

/** The numbers that policies work with, as they follow from the user's {@link Settings}. */
public final class Parameters {
    private Parameters() {}

    /** The paper's δ, for which ((1 + δ)/(1 − δ))^α = 1 + ε. */
    public static double delta(Settings settings) {
        // (r − 1)/(r + 1) with r = (1 + ε)^(1/α), in a form that keeps its digits when ε is tiny.
        return StrictMath.tanh(StrictMath.log1p(settings.epsilon()) / (2 * settings.alpha()));
    }

    /** The speed limit in work per step. */
    public static double maxWork(Settings settings) {
        return settings.maxSpeed() * settings.step().toSeconds();
    }
}
