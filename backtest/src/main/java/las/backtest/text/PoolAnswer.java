package las.backtest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import las.backtest.pool.PoolUse;
import las.backtest.study.HardwareScore;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Summary;
import las.backtest.text.Answer.Card;
import las.core.internal.hardware.Pool;

/** The answer for a pool: replica-hours, peak and changes against HPA and KEDA, and how long work waits. */
final class PoolAnswer {
    /** Replica-hours within this share of KEDA's are no saving worth a switch. */
    private static final double NEXT_TO_NOTHING = 0.02;

    private final Results results;
    private final Pool pool;
    private final Summary total;
    private final String subject;
    private final PoolUse own;
    private final PoolUse hpa;
    private final PoolUse keda;

    PoolAnswer(Results results, Pool pool) {
        this.results = results;
        this.pool = pool;
        total = results.total();
        subject = results.study().subject();
        own = use(subject);
        hpa = use(PolicyNames.HPA);
        keda = use(PolicyNames.KEDA);
    }

    Answer answer() {
        String size = subject + " " + Phrases.misses(results) + " and uses " + Figures.amount(own.replicaHours())
                + " replica-hours: " + hoursAgainst(hpa) + " HPA on CPU, and " + hoursAgainst(keda)
                + " KEDA tuned in hindsight.";
        List<String> details = new ArrayList<>();
        if (Phrases.missed(results) > 0) {
            details.add(wayOut());
        }
        details.add((own.replicaHours() < hpa.replicaHours() ? "The gain over HPA comes from letting work wait. " : "")
                + noGainOverKeda()
                + subject + " peaks at " + Figures.count(own.peakReplicas(), "replica") + " and makes "
                + Figures.count(own.changes(), "change") + ", where KEDA peaks at "
                + Figures.amount((double) keda.peakReplicas()) + " and makes "
                + Figures.amount((double) keda.changes()) + ". The work itself takes "
                + Figures.amount(total.work() / pool.capacity() / 3600) + " replica-hours.");
        details.add(Phrases.waits(total.onHardware(subject).waits()));
        return new Answer(size, details, cards(), table());
    }

    private String hoursAgainst(PoolUse other) {
        return Figures.against(own.replicaHours(), other.replicaHours(), "fewer than", "more than");
    }

    private String noGainOverKeda() {
        if (own.replicaHours() <= (1 - NEXT_TO_NOTHING) * keda.replicaHours()) {
            return "";
        }
        return "Against a KEDA that is tuned so well, las saves "
                + (own.replicaHours() < keda.replicaHours() ? "next to no" : "no") + " replica-hours. ";
    }

    private String wayOut() {
        if (results.missesAreInevitable()) {
            return "No scaler meets every deadline with " + Figures.count(pool.max(), "replica")
                    + ": that takes at least " + Figures.amount(results.replicasNeeded()) + "."
                    + (results.study().trace().hasOwnDeadlines()
                            ? " A pool serves the oldest work first, whatever its deadline."
                            : "");
        }
        return "Keeping all " + Figures.count(pool.max(), "replica")
                + " running would have missed nothing. Raise MIN or MAX in --replicas, or the deadline.";
    }

    private List<Card> cards() {
        return List.of(
                card("Replica-hours", PoolUse::replicaHours),
                card("Peak replicas", use -> (double) use.peakReplicas()),
                card("Changes", use -> (double) use.changes()),
                Phrases.waitCard(total.onHardware(subject).waits()),
                Phrases.missedCard(results));
    }

    private Card card(String label, ToDoubleFunction<PoolUse> figure) {
        return new Card(
                label,
                Figures.amount(figure.applyAsDouble(own)),
                "HPA " + Figures.amount(figure.applyAsDouble(hpa)) + ", KEDA "
                        + Figures.amount(figure.applyAsDouble(keda)));
    }

    private Table table() {
        List<String> heading = new ArrayList<>(List.of("policy", "replica-hours", "peak", "changes"));
        pool.curve().ifPresent(curve -> heading.add("kWh"));
        heading.add("missed work");
        heading.addAll(Phrases.WAIT_HEADING);
        Table table = new Table(heading);
        for (String policy : results.policies()) {
            HardwareScore score = total.onHardware(policy);
            List<String> row = new ArrayList<>(List.of(
                    policy,
                    Figures.amount(use(policy).replicaHours()),
                    Figures.amount((double) use(policy).peakReplicas()),
                    Figures.amount((double) use(policy).changes())));
            score.kwh().ifPresent(kwh -> row.add(Figures.amount(kwh)));
            row.add(Figures.amount(total.score(policy).missedWork()));
            row.addAll(Phrases.waitCells(score.waits()));
            table.add(row);
        }
        return table;
    }

    private PoolUse use(String policy) {
        return total.onHardware(policy).pool().orElseThrow();
    }
}
