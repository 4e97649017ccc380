package las.backtest.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import las.backtest.study.ErrorTotals;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Study;
import las.core.Durations;
import las.core.Settings;

/** The sentences and tables that the text report and the page share. */
public final class Summaries {
    public static final String ASAP = "asap";

    private static final int SHORT_TRACE_DEADLINES = 3;

    private Summaries() {}

    public static String scope(Results results) {
        Settings settings = results.study.settings();
        return Figures.amount(results.total.work()) + " units of work in "
                + Figures.count(results.total.steps(), "step")
                + " of " + Durations.format(settings.step()) + " from " + settings.startOf(results.total.firstStep())
                + (results.keys.size() > 1 ? ", over " + Figures.count(results.keys.size(), "key") : "") + ". "
                + (results.study.trace().hasOwnDeadlines()
                        ? "Jobs have their own deadlines"
                        : "Deadline " + Durations.format(settings.deadline()))
                + ", alpha " + Figures.amount(settings.alpha()) + ". Skipped "
                + Figures.count(results.study.trace().skipped(), "line") + ".";
    }

    public static Table policies(Results results) {
        Table table = new Table(List.of("policy", "energy", "vs optimum", "vs asap", "peak work/step", "missed work"));
        for (String policy : results.policies) {
            Score score = results.total.score(policy);
            table.add(List.of(
                    policy,
                    Figures.energy(score.energy()),
                    Figures.ratio(score.ratio()),
                    Figures.change(score.energy(), results.total.score(ASAP).energy()),
                    Figures.amount(score.peak()),
                    Figures.amount(score.missedWork())));
        }
        return table;
    }

    /** The {@code most} busiest keys, with each policy's energy over the optimum's. */
    public static Table keys(Results results, int most) {
        List<String> online = results.policies.stream()
                .filter(policy -> !policy.equals(Study.OPT))
                .toList();
        List<String> heading = new ArrayList<>(List.of("key", "work"));
        heading.addAll(online);
        heading.add("missed by " + results.subject());
        Table table = new Table(heading);
        results.keys.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(key -> -key.work())))
                .limit(most)
                .forEach(key -> {
                    List<String> row = new ArrayList<>(
                            List.of(key.getKey(), Figures.amount(key.getValue().work())));
                    online.forEach(policy ->
                            row.add(Figures.ratio(key.getValue().score(policy).ratio())));
                    row.add(Figures.amount(
                            key.getValue().score(results.subject()).missedWork()));
                    table.add(row);
                });
        return table;
    }

    public static String keysCaption(Results results, int most) {
        return "Energy over the optimum's, by key"
                + (results.keys.size() > most ? " (the " + most + " busiest; --json has all)" : "") + ":";
    }

    public static List<String> notes(Results results) {
        List<String> notes = new ArrayList<>();
        double unfinished = results.total.scores().values().stream()
                .mapToDouble(Score::unfinishedWork)
                .max()
                .orElse(0);
        if (results.total.scores().values().stream().anyMatch(score -> score.missedWork() > 0)) {
            notes.add(
                    "The speed limit made work miss its deadline. A policy that misses work can use less energy than the optimum, which misses none."
                            + (unfinished > 0
                                    ? " Up to " + Figures.amount(unfinished) + " units are still undone at the end."
                                    : ""));
        }
        if (results.subject().equals("adaptive")
                && results.total.steps()
                        < SHORT_TRACE_DEADLINES * results.study.settings().deadlineSteps()) {
            notes.add(
                    "This trace spans only a few deadlines, so its sudden end weighs heavily: adaptive expects traffic to go on. Judge by a longer one.");
        }
        ErrorTotals errors = results.errors;
        if (errors.steps() > 0) {
            notes.add("Forecast error over " + Figures.count(errors.steps(), "step") + ": err "
                    + Figures.energy(errors.err())
                    + ", err_eta " + Figures.energy(errors.shifted()) + " (shift of "
                    + Figures.count(results.errorShift(), "step")
                    + "), err^(lambda) " + Figures.energy(errors.evolving()) + " (lambda " + results.study.lambda()
                    + ").");
        }
        notes.add("Energy is modelled as the sum of (work per step)^alpha; it is not measured.");
        return notes;
    }
}
