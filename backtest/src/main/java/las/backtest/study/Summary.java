package las.backtest.study;

import java.util.Map;
import java.util.Objects;
import las.core.Series;

/**
 * The figures of one key, or of all keys together.
 *
 * @param arrivedPeak the most work that arrived in one step
 * @param leastPeak the lowest speed limit, in work per step, under which a key can meet its deadlines; for all keys, the
 *     highest of theirs
 * @param onHardware empty in the paper's model
 * @param schedules for one key, empty unless they were asked for
 * @param replicas likewise, and only for a pool: the count asked for as each step closes
 */
public record Summary(
        long firstStep,
        int steps,
        double work,
        double arrivedPeak,
        double leastPeak,
        Map<String, Score> scores,
        Map<String, HardwareScore> onHardware,
        Map<String, Series> schedules,
        Map<String, Series> replicas) {
    public Score score(String policy) {
        return Objects.requireNonNull(scores.get(policy), policy);
    }

    public HardwareScore onHardware(String policy) {
        return Objects.requireNonNull(onHardware.get(policy), policy);
    }

    public Series schedule(String policy) {
        return Objects.requireNonNull(schedules.get(policy), policy);
    }
}
