package las.backtest.html;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Study;
import las.backtest.study.Summary;
import las.backtest.text.Figures;
import las.backtest.text.Summaries;
import las.backtest.text.Table;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Settings;
import las.core.internal.hardware.Pool;

/** The part of the page that backtests the trace again with shorter and longer deadlines. */
final class OtherDeadlines {
    private static final double[] FACTORS = {0.125, 0.25, 0.5, 1, 2, 4};

    /**
     * An online policy takes time in line with steps × deadline. Past this product the reruns would take over a second,
     * so they use the optimum, whose time does not grow with the deadline.
     */
    private static final double MOST_EFFORT = 2e6;

    /** Finding the smallest fleet takes about this many runs. */
    private static final int RUNS_PER_FLEET = 4;

    private final Results results;
    private final Study study;
    private final String policy;
    private final SortedMap<Duration, Summary> totals = new TreeMap<>();

    private OtherDeadlines(Results results) {
        this.results = results;
        study = results.study();
        Settings model = study.model();
        double effort = results.keys().values().stream()
                .mapToDouble(key -> (double) (key.steps() + model.deadlineSteps()) * model.deadlineSteps())
                .sum();
        policy = effort * (study.hardware().isPresent() ? RUNS_PER_FLEET : 1) > MOST_EFFORT
                ? PolicyNames.OPT
                : study.subject();
        DoubleStream.of(FACTORS)
                .mapToObj(factor -> model.step().multipliedBy(Math.max(1, Math.round(factor * model.deadlineSteps()))))
                .distinct()
                .forEach(deadline -> runWith(deadline).ifPresent(total -> totals.put(deadline, total)));
    }

    static void addTo(HtmlPage page, Results results) {
        if (results.study().trace().hasOwnDeadlines()
                || results.study().hardware().orElse(null) instanceof Pool
                || results.total().work() == 0) {
            return;
        }
        OtherDeadlines reruns = new OtherDeadlines(results);
        String caption = "The same trace, backtested again with " + reruns.policy + "."
                + (reruns.policy.equals(results.study().subject())
                        ? ""
                        : " For " + results.study().subject() + ", which takes longer, pass another --deadline.");
        page.chart("What another deadline would cost", caption, reruns.chart()).table(reruns.table());
    }

    private Optional<Summary> runWith(Duration deadline) {
        if (deadline.equals(study.model().deadline())) {
            return Optional.of(results.total());
        }
        try {
            Study other =
                    study.with(study.model().toBuilder().deadline(deadline).build(), List.of(policy));
            return Optional.of(
                    new Results(other, other.policies(), Results.Recorded.NONE, Set.of(), key -> {}).total());
        } catch (BadInputException e) {
            // The other settings, or a limit, rule this deadline out.
            return Optional.empty();
        }
    }

    private Chart chart() {
        double[] minutes = totals.keySet().stream()
                .mapToDouble(deadline -> deadline.toSeconds() / 60.0)
                .toArray();
        if (study.hardware().isPresent()) {
            return new Chart(Chart.Axis.DEADLINE, minutes, "machines needed")
                    .line(
                            policy,
                            each(total -> total.onHardware(policy).machinesNeeded().stream()
                                    .asDoubleStream()
                                    .findFirst()
                                    .orElse(Double.NaN)),
                            true);
        }
        Chart chart = new Chart(Chart.Axis.DEADLINE, minutes, "model energy (% of asap's)")
                .line(policy, each(total -> 100 * total.score(policy).energy() / reactiveEnergy()), true);
        return policy.equals(PolicyNames.OPT)
                ? chart
                : chart.line(
                        PolicyNames.OPT,
                        each(total -> 100 * total.score(policy).optimalEnergy() / reactiveEnergy()),
                        true);
    }

    private double[] each(ToDoubleFunction<Summary> figure) {
        return totals.values().stream().mapToDouble(figure).toArray();
    }

    private Table table() {
        List<String> heading = new ArrayList<>(List.of("deadline"));
        cells(results.total()).forEach(cell -> heading.add(cell.getKey()));
        Table table = new Table(heading);
        totals.forEach((deadline, total) -> {
            List<String> row = new ArrayList<>(List.of(Durations.format(deadline)));
            cells(total).forEach(cell -> row.add(cell.getValue()));
            table.add(row);
        });
        return table;
    }

    /** The figures of one rerun, each under its heading. */
    private List<Map.Entry<String, String>> cells(Summary total) {
        Score score = total.score(policy);
        List<Map.Entry<String, String>> cells = new ArrayList<>();
        if (study.hardware().isPresent()) {
            cells.addAll(Summaries.hardwareCells(total.onHardware(policy)));
        } else {
            cells.add(Map.entry("peak work/step", Figures.amount(score.peak())));
            cells.add(Map.entry("model energy vs asap", Figures.change(score.energy(), reactiveEnergy())));
            cells.add(Map.entry(
                    "vs " + Durations.format(study.model().deadline()),
                    Figures.change(score.energy(), results.total().score(policy).energy())));
        }
        cells.add(Map.entry("missed work", Figures.amount(score.missedWork())));
        return cells;
    }

    private double reactiveEnergy() {
        return results.total().score(PolicyNames.ASAP).energy();
    }
}
