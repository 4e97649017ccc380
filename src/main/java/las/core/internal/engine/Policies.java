package las.core.internal.engine;

import las.core.Settings;
import las.core.internal.adaptive.Adaptive;
import las.core.internal.policy.Asap;
import las.core.internal.policy.AverageRate;
import las.core.internal.policy.Bkp;
import las.core.internal.policy.Las;
import las.core.internal.policy.NoiseRobust;
import las.core.internal.policy.OptimalAvailable;
import las.core.internal.policy.Parameters;
import las.core.internal.policy.Policy;
import las.core.internal.policy.Split;

/** Makes the policy that the settings name. */
public final class Policies {
    private Policies() {}

    /** {@code seed} settles the policy's random choices. */
    public static Policy of(Settings settings, long seed) {
        if (settings.shiftSteps() > 0) {
            return new NoiseRobust(settings, inner -> of(inner, seed));
        }
        return switch (settings.policy()) {
            case ASAP -> new Asap();
            case AVR -> new AverageRate();
            case OA -> new OptimalAvailable(1);
            case QOA -> new OptimalAvailable(2 - 1 / settings.alpha());
            case BKP -> new Bkp(settings.deadlineSteps());
            case LAS_TRUST -> new Las(settings, 0);
            case LAS -> new Las(settings, Parameters.delta(settings));
            case SPLIT -> new Split(settings, seed);
            case ADAPTIVE -> new Adaptive(settings);
        };
    }

    /** Differs between settings whose policies cannot read each other's state. It is stored, so it must not change. */
    public static long fingerprint(Settings settings) {
        long[] parts = {
            settings.policy().id().hashCode(),
            settings.deadlineSteps(),
            Double.doubleToLongBits(settings.alpha()),
            Double.doubleToLongBits(settings.epsilon()),
            settings.splitK(),
            settings.splitOffset().orElse(-1),
            settings.shiftSteps(),
            Double.doubleToLongBits(settings.shiftSlack())
        };
        long hash = 0;
        for (long part : parts) {
            hash = Long.rotateLeft(hash ^ part, 29) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }
}
