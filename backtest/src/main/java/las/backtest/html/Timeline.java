package las.backtest.html;

import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import las.backtest.study.KeyResult;
import las.backtest.study.Run;
import las.backtest.study.Study;
import las.core.ForecastErrors;
import las.core.Series;
import las.core.Settings;
import las.core.internal.series.SparseValues;

/** Adds up the keys' forecasts step by step, and their energy and errors day by day, for the page's charts. */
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
    private final long endStep;
    private final TreeMap<LocalDate, Day> days = new TreeMap<>();
    private final SparseValues forecast = new SparseValues();
    private final BitSet hasForecast = new BitSet();

    public Timeline(Study study) {
        settings = study.settings();
        firstStep = study.trace().firstStep();
        endStep = study.trace().endStep();
    }

    @Override
    public void accept(KeyResult result) {
        Series steps = result.optimum().schedule();
        for (long from = steps.firstStep(), to; from < steps.endStep(); from = to) {
            LocalDate date = LocalDate.ofInstant(settings.startOf(from), settings.zone());
            long next = settings.stepOf(date.plusDays(1)
                            .atStartOfDay(settings.zone())
                            .toInstant()
                            .minusMillis(1))
                    + 1;
            // The steps that drain the last backlog belong to the last day.
            to = next >= endStep ? steps.endStep() : Math.min(Math.max(next, from + 1), steps.endStep());
            addDay(result, days.computeIfAbsent(date, unused -> new Day()), from, to);
        }
    }

    private void addDay(KeyResult result, Day day, long from, long to) {
        day.optimalEnergy += energy(result.optimum(), from, to);
        result.runs().forEach((policy, run) -> day.energy.merge(policy, energy(run, from, to), Double::sum));
        if (result.forecast().isEmpty()) {
            return;
        }
        ForecastErrors errors = result.forecast().get();
        for (long step = from; step < to; step++) {
            OptionalDouble expected = errors.expected(step);
            if (expected.isPresent()) {
                forecast.add((int) (step - firstStep), expected.getAsDouble());
                hasForecast.set((int) (step - firstStep));
                day.forecastMiss +=
                        Math.abs(expected.getAsDouble() - result.work().at(step));
                day.forecastWork += result.work().at(step);
            }
        }
    }

    private double energy(Run run, long from, long to) {
        double sum = to == run.schedule().endStep() ? run.toTheEnd(settings).overtimeEnergy(settings.alpha()) : 0;
        for (long step = from; step < to; step++) {
            double work = run.schedule().at(step);
            sum += work == 0 ? 0 : Math.pow(work, settings.alpha());
        }
        return sum;
    }

    /** The forecast of the trace's step number {@code index}, or NaN. */
    double forecast(int index) {
        return hasForecast.get(index) ? forecast.get(index) : Double.NaN;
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
