package las.backtest.text;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import las.backtest.study.ErrorTotals;
import las.backtest.study.HardwareScore;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Study;
import las.backtest.study.Summary;
import las.core.Durations;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.core.internal.hardware.PowerCurve;
import las.core.internal.text.Printable;

/** What the text report and the page show after the {@link Answer}: the input, the keys and the method. */
public final class Summaries {
    private Summaries() {}

    public static String scope(Results results) {
        Settings settings = results.study().model();
        Summary total = results.total();
        return Figures.amount(total.work()) + " units of work in " + Figures.count(total.steps(), "step") + " of "
                + Durations.format(settings.step()) + " from " + settings.startOf(total.firstStep())
                + (results.keys().size() > 1
                        ? ", over " + Figures.count(results.keys().size(), "key")
                        : "") + ". "
                + (results.study().trace().hasOwnDeadlines()
                        ? "Jobs have their own deadlines, and the usual one is "
                        : "Deadline ")
                + Durations.format(settings.deadline()) + ". Skipped "
                + Figures.count(results.study().trace().skipped(), "line") + ".";
    }

    public static String keysCaption(Results results, int most) {
        return (results.study().hardware().isPresent()
                        ? results.study().subject() + ", by key"
                        : "Model energy over the optimum's, by key")
                + (results.keys().size() > most ? " (the " + most + " busiest; --json has all)" : "") + ":";
    }

    /** The {@code most} busiest keys. */
    public static Table keys(Results results, int most) {
        List<Map.Entry<String, Summary>> busiest = results.keys().entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(key -> -key.work())))
                .limit(most)
                .toList();
        String subject = results.study().subject();
        List<String> heading = new ArrayList<>(List.of("key", "work"));
        keyCells(results, results.total()).forEach(cell -> heading.add(cell.getKey()));
        heading.add("missed by " + subject);
        Table table = new Table(heading);
        for (Map.Entry<String, Summary> key : busiest) {
            List<String> row = new ArrayList<>(
                    List.of(key.getKey(), Figures.amount(key.getValue().work())));
            keyCells(results, key.getValue()).forEach(cell -> row.add(cell.getValue()));
            row.add(Figures.amount(key.getValue().score(subject).missedWork()));
            table.add(row);
        }
        return table;
    }

    /** A key's figures, each under its heading. */
    private static List<Map.Entry<String, String>> keyCells(Results results, Summary key) {
        if (results.study().hardware().isEmpty()) {
            return results.policies().stream()
                    .filter(policy -> !policy.equals(PolicyNames.OPT))
                    .map(policy ->
                            Map.entry(policy, Figures.ratio(key.score(policy).ratio())))
                    .toList();
        }
        return hardwareCells(key.onHardware(results.study().subject()));
    }

    /** The figures of a policy on hardware, each under its heading. */
    public static List<Map.Entry<String, String>> hardwareCells(HardwareScore score) {
        List<Map.Entry<String, String>> cells = new ArrayList<>();
        cells.add(score.pool()
                .map(use -> Map.entry("replica-hours", Figures.amount(use.replicaHours())))
                .orElseGet(() -> Map.entry("machines needed", FleetAnswer.needed(score.machinesNeeded()))));
        score.kwh().ifPresent(kwh -> cells.add(Map.entry("kWh", Figures.amount(kwh))));
        cells.add(Map.entry("longest wait", Figures.duration(score.waits().longest())));
        return cells;
    }

    /** How the figures came about, a paragraph each. */
    public static List<String> method(Results results) {
        List<String> method = new ArrayList<>();
        Study study = results.study();
        if (study.hardware().orElse(null) instanceof Pool pool) {
            method.add(pool(pool, results));
        } else {
            study.hardware().flatMap(Hardware::curve).ifPresent(curve -> method.add(curve(curve)));
        }
        lateWork(results).ifPresent(method::add);
        regret(results).ifPresent(method::add);
        List<String> wrapped =
                results.policies().stream().filter(study::toleratesShift).toList();
        if (!wrapped.isEmpty()) {
            method.add("--shift-tolerance applies to " + String.join(", ", wrapped) + ", and to no other row.");
        }
        ErrorTotals errors = results.errors();
        if (errors.work() > 0) {
            method.add("Step by step, the forecast was off by " + Figures.percent(errors.absolute() / errors.work())
                    + " of the work, over the " + Figures.count(errors.steps(), "step") + " that had one.");
        }
        return method;
    }

    private static Optional<String> regret(Results results) {
        if (results.maxRegret().isPresent()) {
            BigDecimal gamma = BigDecimal.valueOf(results.maxRegret().getAsDouble());
            return Optional.of("Whatever the traffic, adaptive's model energy is at most "
                    + gamma.add(BigDecimal.ONE).stripTrailingZeros().toPlainString() + " times oa's (--max-regret "
                    + gamma.stripTrailingZeros().toPlainString() + ").");
        }
        return results.study().model().maxRegret().isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "--max-regret promises nothing here. It bounds adaptive with one deadline for all work, and"
                                + " with no speed limit, hardware or --shift-tolerance.");
    }

    private static String pool(Pool pool, Results results) {
        OptionalDouble threshold = results.total()
                .onHardware(PolicyNames.KEDA)
                .pool()
                .orElseThrow()
                .lagThreshold();
        return "This is a simulation of " + pool.min() + " to " + Figures.count(pool.max(), "replica")
                + " with a start-up of " + Durations.format(pool.startup()) + ". HPA aims at 80% CPU. "
                + (results.total().score(PolicyNames.KEDA).missedWork() > 0
                        ? "KEDA is late with every lagThreshold that was tried, and runs with the smallest"
                        : "KEDA has the largest lagThreshold that is never late")
                + (threshold.isPresent() ? ": " + Figures.amount(threshold.getAsDouble()) + "." : ", for each key.");
    }

    private static String curve(PowerCurve curve) {
        return "The kWh are simulated from the power curve, idle time included. It is most efficient at level "
                + Printable.of(curve.efficient().level()) + ", which gives "
                + Figures.percent(curve.load(curve.efficient())) + " of top speed.";
    }

    private static Optional<String> lateWork(Results results) {
        if (results.total().scores().values().stream().allMatch(score -> score.missedWork() == 0)) {
            return Optional.empty();
        }
        double unfinished = results.total().scores().values().stream()
                .mapToDouble(Score::unfinishedWork)
                .max()
                .orElse(0);
        return Optional.of("Late work is still done, and every policy is charged until none is left."
                + (unfinished > 0
                        ? " Up to " + Figures.amount(unfinished) + " units are done after the last deadline."
                        : "")
                + (results.missesAreInevitable() && results.policies().contains(PolicyNames.OPT)
                        ? " opt is held to the same limit, so it misses work too."
                        : ""));
    }
}
