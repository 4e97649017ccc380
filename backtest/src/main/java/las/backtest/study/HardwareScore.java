package las.backtest.study;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import las.backtest.pool.PoolUse;
import las.backtest.queue.Waits;

/**
 * The figures of one policy on real hardware, for one key or for all.
 *
 * @param kwh empty without a power curve
 * @param machinesNeeded the smallest fleet on which no key misses work; empty when the speed limit rules out all,
 *     and for a policy that can only size a pool
 * @param pool empty on a fleet
 */
public record HardwareScore(
        OptionalDouble kwh, OptionalInt machinesNeeded, Waits.Summary waits, Optional<PoolUse> pool) {
    /** Waits and peaks do not add up, so the sum keeps these until {@link #joined} gives it the joint ones. */
    HardwareScore plus(HardwareScore other) {
        return new HardwareScore(
                kwh.isPresent() ? OptionalDouble.of(kwh.getAsDouble() + other.kwh.orElseThrow()) : kwh,
                machinesNeeded.isPresent() && other.machinesNeeded.isPresent()
                        ? OptionalInt.of(Math.max(machinesNeeded.getAsInt(), other.machinesNeeded.getAsInt()))
                        : OptionalInt.empty(),
                waits,
                pool.map(use -> use.plus(other.pool.orElseThrow())));
    }

    HardwareScore joined(Waits.Summary jointWaits, long peakReplicas) {
        return new HardwareScore(kwh, machinesNeeded, jointWaits, pool.map(use -> use.withPeak(peakReplicas)));
    }
}
