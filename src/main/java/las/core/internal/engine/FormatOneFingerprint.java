package las.core.internal.engine;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.LongPredicate;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Settings;

/**
 * Reads the fingerprint of format 1, which hashed settings whether or not the policy's state depended on them.
 *
 * <p>A setting is <em>free</em> when the state does not depend on it. The state fits if each free setting was then what it
 * is now or its default, except for one, which may have been any number that a person would type. That one is worked
 * out from the hash. Under another policy or deadline it comes out as noise, and the state does not fit.
 */
final class FormatOneFingerprint {
    private static final int TYPED_DIGITS = 4;

    /** A free setting: its place among the hashed parts, its default in format 1, and the values that are believed. */
    private record Free(int index, long usual, LongPredicate believed) {}

    private static final Free ALPHA = new Free(2, bits(3), part -> isTyped(part, 1, 20));
    private static final Free EPSILON = new Free(3, bits(0.2), part -> isTyped(part, 1e-12, 1e6));
    private static final Free SPLIT_K = new Free(4, 3, part -> part >= 1 && part <= Prediction.MAX_STEPS);
    private static final Free SPLIT_OFFSET = new Free(5, -1, part -> part >= -1 && part < Prediction.MAX_STEPS);
    private static final Free SHIFT_SLACK = new Free(7, bits(0.1), part -> part == 0 || isTyped(part, 1e-12, 100));

    private FormatOneFingerprint() {}

    static boolean fits(Settings settings, long fingerprint) {
        long[] now = {
            settings.policy().id().hashCode(),
            settings.deadlineSteps(),
            bits(settings.alpha()),
            bits(settings.epsilon()),
            settings.splitK(),
            settings.splitOffset().orElse(-1),
            settings.shiftSteps(),
            bits(settings.shiftSlack())
        };
        List<Free> free = settings.policy() == PolicyKind.SPLIT
                ? List.of(ALPHA, EPSILON, SHIFT_SLACK)
                : List.of(ALPHA, EPSILON, SHIFT_SLACK, SPLIT_K, SPLIT_OFFSET);
        // Each bit of the mask says that one free setting had its default.
        for (int mask = 0; mask < 1 << free.size(); mask++) {
            long[] then = now.clone();
            for (int i = 0; i < free.size(); i++) {
                if ((mask >> i & 1) == 1) {
                    then[free.get(i).index()] = free.get(i).usual();
                }
            }
            if (PartsHash.of(then) == fingerprint
                    || free.stream()
                            .anyMatch(one -> one.believed().test(PartsHash.solve(then, one.index(), fingerprint)))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isTyped(long bits, double least, double most) {
        double value = Double.longBitsToDouble(bits);
        return value >= least
                && value <= most
                && BigDecimal.valueOf(value).stripTrailingZeros().precision() <= TYPED_DIGITS;
    }

    private static long bits(double value) {
        return Double.doubleToLongBits(value);
    }
}
