package las.backtest.html;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import las.backtest.study.KeyResult;
import las.backtest.study.Results;
import las.backtest.study.Run;
import las.backtest.study.Study;
import las.core.Series;
import las.core.Settings;

/** Adds up the keys, step by step and day by day, for the page's charts. */
public final class Timeline implements Consumer<KeyResult> {
    static final class Day {
        final Map<String, Double> energy = new HashMap<>();
        double optimalEnergy;

        // Both count only the steps that had a forecast.
        double forecastMiss;
        double forecastWork;
    }

    private final Settings settings;
    private final long firstStep;
    private final TreeMap<LocalDate, Day> days = new TreeMap<>();
    private final double[] forecast;
    private double[] arrived = new double[0];

    public Timeline(Study study) {
        settings = study.settings();
        firstStep = study.trace().firstStep();
        forecast = new double[(int) (study.trace().endStep() - firstStep)];
        Arrays.fill(forecast, Double.NaN);
    }

    @Override
    public void accept(KeyResult result) {
        arrived = Results.add(arrived, result.work(), firstStep);
        for (long step = result.optimum().firstStep(); step < result.optimum().endStep(); step++) {
            // The steps that drain the last backlog belong to the last day.
            long dated = Math.min(step, firstStep + forecast.length - 1);
            Day day = days.computeIfAbsent(
                    LocalDate.ofInstant(settings.startOf(dated), settings.zone()), unused -> new Day());
            day.optimalEnergy += Math.pow(result.optimum().at(step), settings.alpha());
            for (Map.Entry<String, Run> run : result.runs().entrySet()) {
                day.energy.merge(
                        run.getKey(), Math.pow(run.getValue().schedule().at(step), settings.alpha()), Double::sum);
            }
            OptionalDouble expected =
                    result.forecast().isPresent() ? result.forecast().get().expected(step) : OptionalDouble.empty();
            if (expected.isPresent()) {
                int at = (int) (step - firstStep);
                forecast[at] = (Double.isNaN(forecast[at]) ? 0 : forecast[at]) + expected.getAsDouble();
                day.forecastMiss +=
                        Math.abs(expected.getAsDouble() - result.work().at(step));
                day.forecastWork += result.work().at(step);
            }
        }
    }

    Series arrived() {
        return Series.of(firstStep, arrived);
    }

    double[] forecast() {
        return forecast;
    }

    double[] stepSeconds(int steps) {
        return IntStream.range(0, steps)
                .mapToDouble(i -> settings.startOf(firstStep + i).getEpochSecond())
                .toArray();
    }

    double[] daySeconds() {
        return days.keySet().stream()
                .mapToDouble(day -> day.atStartOfDay(settings.zone()).toEpochSecond())
                .toArray();
    }

    double[] byDay(ToDoubleFunction<Day> figure) {
        return days.values().stream().mapToDouble(figure).toArray();
    }
}
