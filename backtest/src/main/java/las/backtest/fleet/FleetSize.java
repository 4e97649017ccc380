package las.backtest.fleet;

import java.util.OptionalInt;
import java.util.function.IntPredicate;
import las.core.internal.hardware.Hardware;

/** Finds the smallest fleet on which a policy misses nothing, by running it on fleets of several sizes. */
public final class FleetSize {
    /** A policy that plans for its limit can miss on a fleet and not on a smaller one, so this many are tried in turn. */
    private static final int TRIED_IN_TURN = 8;

    private FleetSize() {}

    /**
     * A size that is enough, where one fewer is not. Empty when none is.
     *
     * @param least the size below which no schedule meets the deadlines
     */
    public static OptionalInt smallest(long least, IntPredicate enough) {
        long tooFew = least - 1;
        for (int tried = 1; tooFew < Hardware.MAX_COUNT; tried++) {
            long stride = tried <= TRIED_IN_TURN ? 1 : Math.max(tooFew - least, least / 8);
            int size = (int) Math.min(Hardware.MAX_COUNT, tooFew + stride);
            if (enough.test(size)) {
                return OptionalInt.of(bisect((int) tooFew, size, enough));
            }
            tooFew = size;
        }
        return OptionalInt.empty();
    }

    private static int bisect(int tooFew, int plenty, IntPredicate enough) {
        if (plenty - tooFew == 1) {
            return plenty;
        }
        int middle = (tooFew + plenty) >>> 1;
        return enough.test(middle) ? bisect(tooFew, middle, enough) : bisect(middle, plenty, enough);
    }
}
