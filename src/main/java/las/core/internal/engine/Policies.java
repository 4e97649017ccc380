package las.core.internal.engine;

import las.core.PolicyKind;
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

    /**
     * Differs between settings whose policies cannot carry on from each other's state. It leaves out every setting that
     * the state does not depend on, so that a change of one keeps what was learnt. It is stored, so it must not change.
     */
    public static long fingerprint(Settings settings) {
        boolean dependsOnDeadline = switch (settings.policy()) {
            case ASAP, AVR, OA, QOA -> settings.shiftSteps() > 0;
            case BKP, LAS_TRUST, LAS, SPLIT, ADAPTIVE -> true;
        };
        boolean splits = settings.policy() == PolicyKind.SPLIT;
        return PartsHash.of(
                settings.policy().id().hashCode(),
                dependsOnDeadline ? settings.deadlineSteps() : 0,
                splits ? settings.splitK() : 0,
                splits ? settings.splitOffset().orElse(-1) : 0,
                settings.shiftSteps());
    }

    /** Whether the policy can carry on from state that was saved with {@code fingerprint} in a page of {@code format}. */
    public static boolean canContinue(Settings settings, long fingerprint, int format) {
        return format == 1 ? FormatOneFingerprint.fits(settings, fingerprint) : fingerprint == fingerprint(settings);
    }
}
