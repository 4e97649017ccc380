package las.backtest.text;

import java.util.List;
import las.backtest.study.Results;
import las.core.internal.hardware.Fleet;
import las.core.internal.hardware.Pool;

/**
 * The first screen of a report: what the user came to learn, in their own units.
 *
 * @param size how large the system must be: its peak, its machines or its replica-hours
 * @param details a paragraph each, on energy and waits
 * @param table a row for each policy
 */
public record Answer(String size, List<String> details, List<Card> cards, Table table) {
    /** One figure, shown large. */
    public record Card(String label, String value, String detail) {}

    /** {@code results} must hold the baselines. */
    public static Answer of(Results results) {
        if (results.study().hardware().orElse(null) instanceof Fleet fleet) {
            return new FleetAnswer(results, fleet).answer();
        }
        if (results.study().hardware().orElse(null) instanceof Pool pool) {
            return new PoolAnswer(results, pool).answer();
        }
        return new ModelAnswer(results).answer();
    }
}
