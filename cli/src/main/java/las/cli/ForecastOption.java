package las.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import las.backtest.study.ForecastSource;
import las.core.BadInputException;
import las.core.Job;
import las.core.Prediction;
import las.traces.Forecasts;
import las.traces.Trace;
import las.traces.read.ReadOptions;
import picocli.CommandLine.Option;

/** The {@code --forecast} option. */
final class ForecastOption {
    /** The issue time of a forecast that is known before any step. */
    static final Instant ALWAYS_KNOWN = Instant.parse("0001-01-01T00:00:00Z");

    private static final Map<String, Integer> DAYS_BACK = Map.of("previous-day", 1, "previous-week", 7);

    @Option(
            names = "--forecast",
            defaultValue = "auto",
            paramLabel = "SOURCE",
            description = "auto (built in), previous-day, previous-week, none or a file (default: ${DEFAULT-VALUE}).")
    private String forecast;

    String name() {
        return forecast;
    }

    /** Whether the built-in forecaster covers the steps that no update does. */
    boolean seasonal() {
        return !forecast.equals("none");
    }

    /** Whether the forecast comes as prediction updates. */
    boolean isPublished() {
        return seasonal() && !forecast.equals("auto");
    }

    /** Fails at once for a name that is neither a source nor a file. */
    void check() {
        if (isPublished()
                && !DAYS_BACK.containsKey(forecast)
                && !forecast.equals("-")
                && !Files.exists(Path.of(forecast))) {
            throw new BadInputException("--forecast " + forecast
                    + ": no such file. Give auto, previous-day, previous-week, none or a file.");
        }
    }

    ForecastSource source(Trace trace, ReadOptions options, PrintWriter err) {
        if (!isPublished()) {
            return key -> List.of();
        }
        Integer days = DAYS_BACK.get(forecast);
        if (days != null) {
            return key -> Forecasts.previousSeason(trace.work(key), options.step(), options.zone(), days);
        }
        // With several keys the file has the same key field, as one forecast cannot be right for them all.
        Trace file = Trace.read(List.of(forecast), options.forCompanion(options.keyField()), false, err::println);
        if (file.endStep() <= trace.firstStep() || file.firstStep() >= trace.endStep()) {
            throw new BadInputException(forecast + ": it covers " + span(file) + ", and the input " + span(trace) + ". "
                    + (file.hasTimes()
                            ? "Check its times and --zone."
                            : "Add a column of times; without one it starts at step 0."));
        }
        if (trace.keys().stream().noneMatch(file::hasKey)) {
            throw new BadInputException(
                    forecast + ": it has none of the input's keys. Check its " + options.keyField() + " column.");
        }
        return new ForecastSource() {
            @Override
            public List<Prediction> predictions(String key) {
                return file.hasKey(key) ? Forecasts.fromFile(file, key, ALWAYS_KNOWN, 0) : List.of();
            }

            @Override
            public List<Job> jobs(String key, int usualDeadline) {
                return file.hasKey(key) ? file.jobs(key, usualDeadline) : List.of();
            }

            @Override
            public boolean hasOwnDeadlines() {
                return file.hasOwnDeadlines();
            }
        };
    }

    private static String span(Trace trace) {
        long stepMillis = trace.step().toMillis();
        return Instant.ofEpochMilli(trace.firstStep() * stepMillis) + " to "
                + Instant.ofEpochMilli(trace.endStep() * stepMillis);
    }
}
