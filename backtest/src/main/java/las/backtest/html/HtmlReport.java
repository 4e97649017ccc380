package las.backtest.html;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import las.backtest.html.HtmlPage.Card;
import las.backtest.study.Backlogs;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Study;
import las.backtest.text.Figures;
import las.backtest.text.Summaries;
import las.backtest.text.Table;
import las.core.BadInputException;
import las.core.Durations;
import las.core.Series;
import las.core.Settings;

/** The page for a backtest or a demo: the answer first, then the charts behind it. */
public final class HtmlReport {
    private static final int KEYS_SHOWN = 100;
    private static final double[] DEADLINE_FACTORS = {0.125, 0.25, 0.5, 1, 2, 4};

    private final Results results;
    private final Timeline timeline;
    private final Settings settings;
    private final String subject;
    private final HtmlPage page;

    private HtmlReport(Results results, Timeline timeline) {
        this.results = results;
        this.timeline = timeline;
        settings = results.study.settings();
        subject = results.subject();
        page = new HtmlPage("Speed scheduling on " + results.study.title(), settings.zone());
    }

    public static String of(Results results, Timeline timeline) {
        HtmlReport report = new HtmlReport(results, timeline);
        report.answer();
        report.stepCharts();
        report.dayCharts();
        report.deadlines();
        if (results.keys.size() > 1) {
            report.page
                    .heading("Keys")
                    .paragraph(Summaries.keysCaption(results, KEYS_SHOWN))
                    .table(Summaries.keys(results, KEYS_SHOWN));
        }
        return report.page.toHtml();
    }

    private void answer() {
        Score own = results.total.score(subject);
        Score reactive = results.total.score(Summaries.ASAP);
        String best = results.policies.stream()
                .filter(policy -> !policy.equals(Study.OPT))
                .min(Comparator.comparingDouble((String policy) ->
                                (float) results.total.score(policy).missedWork())
                        .thenComparingDouble(
                                policy -> results.total.score(policy).energy()))
                .orElseThrow();
        page.lead(subject + " uses " + saved(own.energy(), reactive.energy())
                        + " less energy than reactive scaling, and "
                        + (own.missedWork() == 0
                                ? "misses no deadline."
                                : "misses the deadline of " + Figures.percent(own.missedWork() / results.total.work())
                                        + " of the work."))
                .paragraph(Summaries.scope(results))
                .cards(List.of(
                        new Card(
                                "Energy saved",
                                saved(own.energy(), reactive.energy()),
                                "against reactive scaling (asap)"),
                        new Card(
                                "Peak speed saved",
                                saved(own.peak(), reactive.peak()),
                                Figures.amount(own.peak()) + " against " + Figures.amount(reactive.peak()) + " a step"),
                        new Card(
                                "From the optimum",
                                Figures.change(own.ratio(), 1),
                                "energy, against perfect foresight"),
                        new Card(
                                "Missed work",
                                Figures.amount(own.missedWork()),
                                "of " + Figures.amount(results.total.work())),
                        new Card("Best policy here", best, "of the online ones below")))
                .table(Summaries.policies(results));
        Summaries.notes(results).forEach(page::paragraph);
    }

    private static String saved(double value, double base) {
        return Figures.percent(base == 0 ? 0 : 1 - value / base);
    }

    private void stepCharts() {
        Series arrived = timeline.arrived();
        double[] times = timeline.stepSeconds(schedule(subject).length());
        Chart speeds = new Chart(Chart.Axis.STEPS, times, "work per step");
        Chart backlogs = new Chart(Chart.Axis.STEPS, times, "work waiting");
        for (String policy : results.policies) {
            boolean shown = results.study.policies().contains(policy) || policy.equals(Study.OPT);
            speeds.line(policy, schedule(policy).toArray(), shown || policy.equals("oa"));
            backlogs.line(policy, Backlogs.of(arrived, schedule(policy)), shown);
        }
        Chart arrivals = new Chart(Chart.Axis.STEPS, times, "work per step").line("arrived", arrived.toArray(), true);
        if (results.errors.steps() > 0) {
            arrivals.line("forecast", timeline.forecast(), true);
        }
        page.chart(
                        "Arrivals and forecast",
                        "Drag across a chart to zoom, and double-click to zoom out. Click a name to show or hide its line."
                                + " Times are in " + settings.zone().getId()
                                + (results.keys.size() > 1 ? ", and keys are added up." : "."),
                        arrivals)
                .chart(
                        "Speed against the optimum",
                        "The flatter the line, the less energy. opt knows all work in advance.",
                        speeds)
                .chart("Backlog", "Work that has arrived and waits for a later step.", backlogs);
    }

    private void dayCharts() {
        Chart ratios = new Chart(Chart.Axis.DAYS, timeline.daySeconds(), "energy over the optimum's");
        for (String policy : results.policies) {
            if (!policy.equals(Study.OPT)) {
                boolean shown = !policy.equals(Summaries.ASAP) || policy.equals(subject);
                ratios.line(
                        policy, timeline.byDay(day -> day.energy.getOrDefault(policy, 0.0) / day.optimalEnergy), shown);
            }
        }
        page.chart("Ratio by day", "Work moves across midnight, so a single day can fall below 1.", ratios);
        if (results.errors.steps() > 0) {
            page.chart(
                    "Forecast error by day",
                    "The sum of |forecast − arrived| over the day's steps, as a share of their work.",
                    new Chart(Chart.Axis.DAYS, timeline.daySeconds(), "error (%)")
                            .line("forecast", timeline.byDay(day -> 100 * day.forecastMiss / day.forecastWork), true));
        }
    }

    /** Backtests the subject again with other deadlines. */
    private void deadlines() {
        double reactive = results.total.score(Summaries.ASAP).energy();
        if (results.study.trace().hasOwnDeadlines() || reactive == 0) {
            return;
        }
        SortedMap<Duration, Score> scores = new TreeMap<>();
        DoubleStream.of(DEADLINE_FACTORS)
                .mapToObj(factor ->
                        settings.step().multipliedBy(Math.max(1, Math.round(factor * settings.deadlineSteps()))))
                .distinct()
                .forEach(deadline -> scoreWith(deadline).ifPresent(score -> scores.put(deadline, score)));
        Table table = new Table(List.of(
                "deadline",
                "energy vs asap",
                "vs " + Durations.format(settings.deadline()),
                "peak work/step",
                "missed work"));
        scores.forEach((deadline, score) -> table.add(List.of(
                Durations.format(deadline),
                Figures.change(score.energy(), reactive),
                Figures.change(score.energy(), results.total.score(subject).energy()),
                Figures.amount(score.peak()),
                Figures.amount(score.missedWork()))));
        List<Score> inOrder = new ArrayList<>(scores.values());
        Chart chart = new Chart(
                        Chart.Axis.DEADLINE,
                        scores.keySet().stream()
                                .mapToDouble(deadline -> deadline.toSeconds() / 60.0)
                                .toArray(),
                        "energy (% of asap's)")
                .line(
                        subject,
                        inOrder.stream()
                                .mapToDouble(score -> 100 * score.energy() / reactive)
                                .toArray(),
                        true);
        if (!subject.equals(Study.OPT)) {
            chart.line(
                    Study.OPT,
                    inOrder.stream()
                            .mapToDouble(score -> 100 * score.optimalEnergy() / reactive)
                            .toArray(),
                    true);
        }
        page.chart("What another deadline would cost", "The same trace, backtested again with " + subject + ".", chart)
                .table(table);
    }

    private Optional<Score> scoreWith(Duration deadline) {
        if (deadline.equals(settings.deadline())) {
            return Optional.of(results.total.score(subject));
        }
        try {
            Study other =
                    results.study.with(settings.toBuilder().deadline(deadline).build(), List.of(subject));
            Results again =
                    new Results(other, other.policies(), (policy, key) -> Optional.empty(), false, false, key -> {});
            return Optional.of(again.total.score(subject));
        } catch (BadInputException e) {
            // The other settings, or a limit, rule this deadline out.
            return Optional.empty();
        }
    }

    private Series schedule(String policy) {
        return Objects.requireNonNull(results.total.schedules().get(policy));
    }
}
