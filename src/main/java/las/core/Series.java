package las.core;

import java.util.Arrays;

/** Work per step for a run of consecutive steps. Immutable; every value is finite and not negative. */
public final class Series {
    /** The most work that one step may hold. Sums of such values stay far from overflow. */
    public static final double MAX_WORK = 1e30;

    private final long firstStep;
    private final double[] work;

    private Series(long firstStep, double[] work) {
        this.firstStep = firstStep;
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
        return new Series(firstStep, work.clone());
    }

    /** Takes over an array that this package has computed. */
    static Series wrap(long firstStep, double[] work) {
        return new Series(firstStep, work);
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
        return firstStep + work.length;
    }

    public int length() {
        return work.length;
    }

    /** The work of {@code step}, or 0 outside the run. */
    public double at(long step) {
        return step >= firstStep && step < endStep() ? work[(int) (step - firstStep)] : 0;
    }

    public double total() {
        return Arrays.stream(work).sum();
    }

    /** The largest value, or 0 when there is none. */
    public double peak() {
        return Arrays.stream(work).max().orElse(0);
    }

    /** The energy of running this as a schedule: the sum of (work per step)^α. */
    public double energy(double alpha) {
        return Arrays.stream(work).map(value -> Math.pow(value, alpha)).sum();
    }

    public double[] toArray() {
        return work.clone();
    }

    void copy(long fromStep, double[] into, int offset, int count) {
        System.arraycopy(work, (int) (fromStep - firstStep), into, offset, count);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Series that && firstStep == that.firstStep && Arrays.equals(work, that.work);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(firstStep) + Arrays.hashCode(work);
    }

    @Override
    public String toString() {
        return "from step " + firstStep + ": " + Arrays.toString(work);
    }
}
