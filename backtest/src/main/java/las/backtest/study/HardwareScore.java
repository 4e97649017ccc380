package las.backtest.study;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import las.backtest.queue.Waits;

/**
 * The figures of one policy on real hardware, for one key or for all.
 *
 * @param kwh empty without a power curve
 * @param machinesNeeded the smallest fleet on which no key misses work; empty when the speed limit rules out all
 */
public record HardwareScore(OptionalDouble kwh, OptionalInt machinesNeeded, Waits.Summary waits) {
    /** Waits do not add up, so the sum keeps these until {@link #withWaits} gives it the joint ones. */
    HardwareScore plus(HardwareScore other) {
        return new HardwareScore(
                kwh.isPresent() ? OptionalDouble.of(kwh.getAsDouble() + other.kwh.orElseThrow()) : kwh,
                machinesNeeded.isPresent() && other.machinesNeeded.isPresent()
                        ? OptionalInt.of(Math.max(machinesNeeded.getAsInt(), other.machinesNeeded.getAsInt()))
                        : OptionalInt.empty(),
                waits);
    }

    HardwareScore withWaits(Waits.Summary joint) {
        return new HardwareScore(kwh, machinesNeeded, joint);
    }
}
