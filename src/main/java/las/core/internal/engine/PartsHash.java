package las.core.internal.engine;

import java.math.BigInteger;

/** The hash behind a stored fingerprint. Each of its rounds can be undone, so one unknown part can be worked out. */
final class PartsHash {
    private static final int ROTATION = 29;
    private static final long FACTOR = 0x9E3779B97F4A7C15L;
    private static final long INVERSE_FACTOR = BigInteger.valueOf(FACTOR)
            .modInverse(BigInteger.ONE.shiftLeft(Long.SIZE))
            .longValue();

    private PartsHash() {}

    static long of(long... parts) {
        return ofFirst(parts, parts.length);
    }

    /** The one value of {@code parts[index]} that, with the other parts, gives {@code hash}. */
    static long solve(long[] parts, int index, long hash) {
        long undone = hash;
        for (int i = parts.length - 1; i >= index; i--) {
            undone = Long.rotateRight(undone * INVERSE_FACTOR, ROTATION) ^ (i == index ? 0 : parts[i]);
        }
        return undone ^ ofFirst(parts, index);
    }

    private static long ofFirst(long[] parts, int count) {
        long hash = 0;
        for (int i = 0; i < count; i++) {
            hash = Long.rotateLeft(hash ^ parts[i], ROTATION) * FACTOR;
        }
        return hash;
    }
}
