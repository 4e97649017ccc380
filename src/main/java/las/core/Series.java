package las.core;

import java.util.Arrays;
import las.core.internal.series.SparseValues;

/**
 * Work per step for a run of consecutive steps. Immutable; every value is finite and not negative. Long stretches with no
 * work take next to no memory.
 */
public final class Series {
    /** The most work that one step may hold. Sums of such values stay far from overflow. */
    public static final double MAX_WORK = 1e30;

    private final long firstStep;
    private final int length;
    private final SparseValues work;

    /** Takes over values that this package has computed. */
    Series(long firstStep, int length, SparseValues work) {
        this.firstStep = firstStep;
        this.length = length;
        this.work = work;
    }

    /** Copies {@code work}, whose first value belongs to {@code firstStep}, counted from the Unix epoch. */
    public static Series of(long firstStep, double... work) {
        for (int i = 0; i < work.length; i++) {
            if (!isWork(work[i])) {
                throw new BadInputException(
                        "value " + (i + 1) + " is " + work[i] + ". Work must be a number from 0 to " + MAX_WORK + ".");
            }
        }
        return wrap(firstStep, work);
    }

    /** Takes an array that this package has computed, unchecked. */
    static Series wrap(long firstStep, double[] work) {
        return new Series(firstStep, work.length, SparseValues.of(work));
    }

    /** Starts a series at {@code firstStep}, for work that is too sparse to be worth an array. */
    public static Builder builder(long firstStep) {
        return new Builder(firstStep);
    }

    /** Whether {@code value} is an amount of work: from 0 to {@link #MAX_WORK}, and so not NaN. */
    public static boolean isWork(double value) {
        return value >= 0 && value <= MAX_WORK;
    }

    public long firstStep() {
        return firstStep;
    }

    /** The step after the last one. */
    public long endStep() {
        return firstStep + length;
    }

    public int length() {
        return length;
    }

    /** The work of {@code step}, or 0 outside the run. */
    public double at(long step) {
        return step >= firstStep && step < endStep() ? work.get((int) (step - firstStep)) : 0;
    }

    public double total() {
        return work.condensed(length).sum();
    }

    /** The largest value, or 0 when there is none. */
    public double peak() {
        return work.condensed(length).max().orElse(0);
    }

    /** The energy of running this as a schedule: the sum of (work per step)^α. */
    public double energy(double alpha) {
        return work.condensed(length).map(value -> Math.pow(value, alpha)).sum();
    }

    public double[] toArray() {
        double[] values = new double[length];
        copy(firstStep, values, 0, length);
        return values;
    }

    void copy(long fromStep, double[] into, int offset, int count) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = at(fromStep + i);
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Series that && firstStep == that.firstStep && Arrays.equals(toArray(), that.toArray());
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(firstStep) + Arrays.hashCode(toArray());
    }

    @Override
    public String toString() {
        return "from step " + firstStep + ": " + Arrays.toString(toArray());
    }

    /** Adds up work by step, in any order. */
    public static final class Builder {
        private final long firstStep;
        private SparseValues work = new SparseValues();
        private int length;

        private Builder(long firstStep) {
            this.firstStep = firstStep;
        }

        /** Adds {@code amount} to {@code step}. The series then reaches that step, even if the amount is 0. */
        public Builder add(long step, double amount) {
            if (step < firstStep || step - firstStep >= Integer.MAX_VALUE / 2) {
                throw new IllegalArgumentException("step " + step + " is out of reach of step " + firstStep);
            }
            int index = (int) (step - firstStep);
            if (!isWork(amount) || !isWork(work.get(index) + amount)) {
                throw new BadInputException("step " + step + " cannot take " + amount
                        + " more. Its work must be a number from 0 to " + MAX_WORK + ".");
            }
            work.add(index, amount);
            length = Math.max(length, index + 1);
            return this;
        }

        /** Returns the series, and leaves this builder empty. */
        public Series build() {
            Series series = new Series(firstStep, length, work);
            work = new SparseValues();
            length = 0;
            return series;
        }
    }
}
