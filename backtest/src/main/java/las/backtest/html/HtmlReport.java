package las.backtest.html;

import java.util.function.IntToDoubleFunction;
import las.backtest.study.Backlogs;
import las.backtest.study.ErrorTotals;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Study;
import las.backtest.text.Answer;
import las.backtest.text.Figures;
import las.backtest.text.Remark;
import las.backtest.text.Remark.Place;
import las.backtest.text.Summaries;
import las.core.Series;
import las.core.Settings;

/** The page for a backtest or a demo: the answer first, then the charts behind it. */
public final class HtmlReport {
    private static final int KEYS_SHOWN = 100;

    private final Results results;
    private final Study study;
    private final Timeline timeline;
    private final Settings settings;
    private final HtmlPage page;

    private HtmlReport(Results results, Timeline timeline) {
        this.results = results;
        this.timeline = timeline;
        study = results.study();
        settings = study.model();
        page = new HtmlPage("Speed scheduling on " + study.title(), settings.zone());
    }

    public static String of(Results results, Timeline timeline) {
        HtmlReport report = new HtmlReport(results, timeline);
        report.answer();
        report.replicas();
        report.stepCharts();
        report.ratioByDay();
        report.forecastErrors();
        OtherDeadlines.addTo(report.page, results);
        report.keys();
        return report.page.toHtml();
    }

    private void answer() {
        Answer answer = Answer.of(results);
        page.lead(answer.size()).notes(Remark.at(Place.SIZE, results));
        answer.details().forEach(page::paragraph);
        page.notes(Remark.at(Place.ENERGY, results))
                .cards(answer.cards())
                .table(answer.table())
                .paragraph(Summaries.scope(results))
                .notes(Remark.at(Place.SCOPE, results));
        Summaries.method(results).forEach(page::paragraph);
    }

    private void keys() {
        if (results.keys().size() > 1) {
            page.heading("Keys")
                    .paragraph(Summaries.keysCaption(results, KEYS_SHOWN))
                    .table(Summaries.keys(results, KEYS_SHOWN));
        }
        page.notes(Remark.at(Place.KEYS, results));
    }

    private void replicas() {
        if (results.total().replicas().isEmpty()) {
            return;
        }
        Chart chart = stepChart("replicas");
        results.total()
                .replicas()
                .forEach((policy, counts) -> chart.line(
                        policy,
                        values(counts),
                        !policy.equals(PolicyNames.HPA) || study.policies().contains(policy)));
        page.chart("Replicas", "The count asked for as each step closes.", chart);
    }

    private void stepCharts() {
        Chart speeds = stepChart("work per step");
        Chart backlogs = stepChart("work waiting");
        for (String policy : results.policies()) {
            Series schedule = results.total().schedule(policy);
            boolean shown = study.policies().contains(policy) || policy.equals(PolicyNames.OPT);
            speeds.line(
                    policy,
                    values(schedule),
                    shown || (policy.equals("oa") && study.hardware().isEmpty()));
            backlogs.line(policy, values(Backlogs.of(results.arrived(), schedule)), shown);
        }
        Chart arrivals = stepChart("work per step").line("arrived", values(results.arrived()), true);
        if (results.errors().steps() > 0) {
            arrivals.line("forecast", timeline::forecast, true);
        }
        page.chart(
                        "Arrivals and forecast",
                        "Drag across a chart to zoom, and double-click to zoom out. Click a name to show or hide its line."
                                + " Times are in " + settings.zone().getId()
                                + (results.keys().size() > 1 ? ", and keys are added up." : "."),
                        arrivals)
                .chart(
                        "Speed",
                        "The work done in each step."
                                + (results.policies().contains(PolicyNames.OPT)
                                                && results.total().replicas().isEmpty()
                                        ? " opt knows all work in advance, and no schedule has a lower peak."
                                        : ""),
                        speeds)
                .chart("Backlog", "Work that has arrived and waits for a later step.", backlogs);
    }

    private Chart stepChart(String unit) {
        long firstStep = results.total().firstStep();
        return new Chart(
                Chart.Axis.STEPS,
                results.total().schedule(study.subject()).length(),
                i -> settings.startOf(firstStep + i).getEpochSecond(),
                unit);
    }

    private static IntToDoubleFunction values(Series series) {
        return i -> i < series.length() ? series.at(series.firstStep() + i) : Double.NaN;
    }

    private void ratioByDay() {
        if (study.hardware().isPresent()) {
            return;
        }
        Chart ratios = new Chart(Chart.Axis.DAYS, timeline.daySeconds(), "model energy over the optimum's");
        for (String policy : results.policies()) {
            if (!policy.equals(PolicyNames.OPT)) {
                boolean shown = !policy.equals(PolicyNames.ASAP) || policy.equals(study.subject());
                ratios.line(
                        policy, timeline.byDay(day -> day.energy.getOrDefault(policy, 0.0) / day.optimalEnergy), shown);
            }
        }
        page.chart("Ratio by day", "Work moves across midnight, so a single day can fall below 1.", ratios);
    }

    private void forecastErrors() {
        ErrorTotals errors = results.errors();
        if (errors.steps() == 0) {
            return;
        }
        page.chart(
                        "Forecast error by day",
                        "The sum of |forecast − arrived| over the day's steps, as a share of their work.",
                        new Chart(Chart.Axis.DAYS, timeline.daySeconds(), "error (%)")
                                .line(
                                        "forecast",
                                        timeline.byDay(day -> 100 * day.forecastMiss / day.forecastWork),
                                        true))
                .paragraph("The paper's measures of that error, in units of its energy: err "
                        + Figures.scientific(errors.err()) + ", err_eta " + Figures.scientific(errors.shifted())
                        + " (shift of " + Figures.count(results.errorShift(), "step") + "), err^(lambda) "
                        + Figures.scientific(errors.evolving()) + " (lambda " + study.lambda() + ").");
    }
}
