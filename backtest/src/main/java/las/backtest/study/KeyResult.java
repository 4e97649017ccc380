package las.backtest.study;

import java.util.Map;
import java.util.Optional;
import las.core.ForecastErrors;
import las.core.Series;

/** Everything that was computed for one key. It is handed to each {@link java.util.function.Consumer} and then dropped. */
public record KeyResult(
        String key, Series work, Series optimum, Map<String, Run> runs, Optional<ForecastErrors> forecast) {}
