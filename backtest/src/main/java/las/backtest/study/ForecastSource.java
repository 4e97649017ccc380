package las.backtest.study;

import java.util.List;
import las.core.Job;
import las.core.Prediction;

/** The forecast that reaches the scheduler from outside. */
public interface ForecastSource {
    /** The updates for {@code key}, by issue time. */
    List<Prediction> predictions(String key);

    /** The same forecast as single jobs, where it has that form. */
    default List<Job> jobs(String key, int usualDeadline) {
        return List.of();
    }

    /** Whether those jobs have deadlines of their own. */
    default boolean hasOwnDeadlines() {
        return false;
    }
}
