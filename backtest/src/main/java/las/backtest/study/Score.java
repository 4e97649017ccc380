package las.backtest.study;

/**
 * The figures of one policy in the paper's model, for one key or for all.
 *
 * @param energy until no work is left, however late that is
 * @param optimalEnergy that of opt under the same speed limit
 * @param peak the most work in one step
 * @param unfinishedWork the missed work that is still undone after the last deadline
 */
public record Score(double energy, double optimalEnergy, double peak, double missedWork, double unfinishedWork) {
    public double ratio() {
        return optimalEnergy == 0 ? 1 : energy / optimalEnergy;
    }

    /** Peaks do not add up, so the sum has none until {@link #withPeak} gives it the joint one. */
    Score plus(Score other) {
        return new Score(
                energy + other.energy,
                optimalEnergy + other.optimalEnergy,
                0,
                missedWork + other.missedWork,
                unfinishedWork + other.unfinishedWork);
    }

    Score withPeak(double jointPeak) {
        return new Score(energy, optimalEnergy, jointPeak, missedWork, unfinishedWork);
    }
}
