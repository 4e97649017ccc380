package las.backtest.study;

import java.util.Map;
import java.util.Optional;
import las.core.ForecastErrors;
import las.core.Series;

/**
 * Everything that was computed for one key. It is handed to whoever writes it, and then dropped.
 *
 * @param optimum the run of opt, whose steps every other run has too
 */
public record KeyResult(
        String key, Series work, Run optimum, Map<String, Run> runs, Optional<ForecastErrors> forecast) {}
