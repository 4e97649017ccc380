package las.backtest.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import las.backtest.html.Chart;
import las.backtest.html.HtmlPage;
import las.backtest.text.Figures;
import las.core.BadInputException;
import las.core.Optimum;
import las.core.PolicyKind;
import las.core.Series;

/**
 * The paper's BrightKite protocol, for any trace in ten-minute steps. Only UTC days with work in all 144 steps count. Each
 * is an instance of its own, predicted by the previous such day.
 */
final class DayByDay {
    private static final int STEPS_PER_DAY = 144;
    private static final int DAY_SECONDS = 86_400;
    private static final List<Integer> ALPHAS = List.of(3, 6, 9, 12);

    /** With the figures that the paper prints for BrightKite. */
    private static final List<PaperPolicy> ROWS = List.of(
            PaperPolicy.of(PolicyKind.AVR, 1.365, 2.942, 7.481, 21.029),
            PaperPolicy.of(PolicyKind.OA, 1.245, 2.211, 4.513, 9.938),
            PaperPolicy.las(0.8, 1.113, 1.576, 2.806, 7.204),
            PaperPolicy.las(0.01, 1.116, 1.598, 2.918, 8.055),
            PaperPolicy.of(PolicyKind.QOA),
            PaperPolicy.of(PolicyKind.ADAPTIVE),
            PaperPolicy.adaptive(0.25));

    private record Day(long epochDay, Series work, Series forecast) {}

    private final String title;
    private final List<Day> days = new ArrayList<>();

    DayByDay(String title, Series trace) {
        this.title = title;
        Series previous = null;
        for (long day = Math.floorDiv(trace.firstStep(), STEPS_PER_DAY); day * STEPS_PER_DAY < trace.endStep(); day++) {
            double[] work = LongStream.range(day * STEPS_PER_DAY, (day + 1) * STEPS_PER_DAY)
                    .mapToDouble(trace::at)
                    .toArray();
            if (Arrays.stream(work).allMatch(value -> value > 0)) {
                Series complete = Series.of(0, work);
                if (previous != null) {
                    days.add(new Day(day, complete, previous));
                }
                previous = complete;
            }
        }
        if (days.isEmpty()) {
            throw new BadInputException(
                    title + ": fewer than two UTC days have work in every ten minutes, which the paper's"
                            + " protocol needs. Use a longer or busier trace, or `las backtest`.");
        }
    }

    PaperTable compare() {
        PaperTable table = new PaperTable(
                "Day by day, on " + title,
                "Energy over the optimum's, averaged over " + Figures.count(days.size(), "day")
                        + ", each an instance of its own"
                        + " that the previous complete day predicts. The paper's figures are for its BrightKite data, and"
                        + " compare with ours only if this is that file." + PaperPolicy.ADAPTIVE_ROWS,
                ALPHAS.stream().map(alpha -> "alpha=" + alpha).toList());
        for (PaperPolicy policy : ROWS) {
            table.add(
                    policy,
                    ALPHAS.stream()
                            .mapToDouble(alpha -> Arrays.stream(ratios(policy, alpha))
                                    .average()
                                    .orElseThrow())
                            .toArray());
        }
        return table;
    }

    /** The paper's figure: each day's ratios at α = 3, above the prediction's error. */
    void draw(HtmlPage page) {
        double[] seconds = days.stream()
                .mapToDouble(day -> (double) day.epochDay() * DAY_SECONDS)
                .toArray();
        Chart ratios = new Chart(Chart.Axis.DAYS, seconds, "energy over the optimum's");
        ROWS.forEach(policy -> ratios.line(
                policy.name(),
                ratios(policy, 3),
                policy.kind() != PolicyKind.QOA && policy.maxRegret().isEmpty()));
        double[] errors = days.stream()
                .mapToDouble(day -> IntStream.range(0, STEPS_PER_DAY)
                        .mapToDouble(step -> Math.pow(
                                Math.abs(day.work().at(step) - day.forecast().at(step)), 3))
                        .sum())
                .toArray();
        page.chart("Ratio by day", "At alpha = 3. Drag to zoom, and double-click to zoom out.", ratios)
                .chart(
                        "Prediction error by day",
                        "The paper's err: the sum of |real − predicted|³ over the day's steps.",
                        new Chart(Chart.Axis.DAYS, seconds, "err").line("forecast", errors, true));
    }

    private double[] ratios(PaperPolicy policy, double alpha) {
        return days.parallelStream()
                .mapToDouble(day -> {
                    // A ratio does not depend on the unit, and in this one no twelfth power overflows.
                    double unit = day.work().peak();
                    Series work = scaled(day.work(), unit);
                    return policy.energy(work, scaled(day.forecast(), unit), alpha)
                            / Optimum.of(work, PaperPolicy.DEADLINE).energy(alpha);
                })
                .toArray();
    }

    private static Series scaled(Series series, double unit) {
        return Series.of(
                0, Arrays.stream(series.toArray()).map(value -> value / unit).toArray());
    }
}
