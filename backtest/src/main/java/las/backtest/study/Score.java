package las.backtest.study;

/**
 * The figures of one policy, for one key or for all.
 *
 * @param peak the most work in one step
 * @param unfinishedWork the missed work that is still undone at the end, and whose energy is therefore not counted
 */
public record Score(double energy, double optimalEnergy, double peak, double missedWork, double unfinishedWork) {
    static final Score NOTHING = new Score(0, 0, 0, 0, 0);

    public double ratio() {
        return optimalEnergy == 0 ? 1 : energy / optimalEnergy;
    }

    /** Peaks do not add up, so the caller gives the joint one. */
    Score plus(Score other, double jointPeak) {
        return new Score(
                energy + other.energy,
                optimalEnergy + other.optimalEnergy,
                jointPeak,
                missedWork + other.missedWork,
                unfinishedWork + other.unfinishedWork);
    }
}
