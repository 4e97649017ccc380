package las.core.internal.policy;

import las.core.Settings;

/** The numbers that policies work with, as they follow from the user's {@link Settings}. */
public final class Parameters {
    private static final double USUAL_REGRET = 0.25;

    /** A forecast can call for a large lead early on, before OA has spent anything to measure it against. */
    private static final double REGRET_WITH_FORECAST = 25;

    private Parameters() {}

    /** γ: the share by which {@code adaptive} may exceed OA's energy, for a key that has had a published forecast or not. */
    public static double gamma(Settings settings, boolean published) {
        return settings.maxRegret().orElse(published ? REGRET_WITH_FORECAST : USUAL_REGRET);
    }

    /** The paper's δ, for which ((1 + δ)/(1 − δ))^α = 1 + ε. */
    public static double delta(Settings settings) {
        // (r − 1)/(r + 1) with r = (1 + ε)^(1/α), in a form that keeps its digits when ε is tiny.
        return StrictMath.tanh(StrictMath.log1p(settings.epsilon()) / (2 * settings.alpha()));
    }

    /** Whether there is neither a speed limit nor an efficient speed, as in the paper. A fleet or a pool sets a limit. */
    public static boolean hasNoHardware(Settings settings) {
        return settings.maxSpeed() == Double.POSITIVE_INFINITY && settings.efficientSpeed() == 0;
    }

    /** The speed limit in work per step. */
    public static double maxWork(Settings settings) {
        return settings.maxSpeed() * settings.step().toSeconds();
    }
}
