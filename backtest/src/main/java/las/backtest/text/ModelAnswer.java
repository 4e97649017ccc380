package las.backtest.text;

import java.util.ArrayList;
import java.util.List;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Score;
import las.backtest.study.Summary;
import las.backtest.text.Answer.Card;

/** The answer when no hardware is given: the peak, which is real, and then the energy, which is only a model. */
final class ModelAnswer {
    private final Results results;
    private final Summary total;
    private final String subject;
    private final Score own;
    private final Score reactive;
    private final String model;

    ModelAnswer(Results results) {
        this.results = results;
        total = results.total();
        subject = results.study().subject();
        own = total.score(subject);
        reactive = total.score(PolicyNames.ASAP);
        model = "speed^" + Figures.amount(results.study().model().alpha());
    }

    Answer answer() {
        String peak = "peaks at " + Figures.amount(own.peak()) + " a step";
        String size = own.missedWork() > 0
                ? subject + " " + Phrases.misses(results) + " under this speed limit. It " + peak + "."
                : subject + " " + peak + ", " + Figures.against(own.peak(), total.arrivedPeak(), "below", "above")
                        + " the " + Figures.amount(total.arrivedPeak())
                        + " of serving work as it arrives, and misses no deadline.";
        List<String> details = new ArrayList<>();
        if (own.missedWork() > 0) {
            details.add(wayOut());
        }
        details.add(energy() + " That is not measured, and real machines save far less. For a real figure, pass"
                + " --capacity with --machines and --power, or with --replicas.");
        return new Answer(size, details, cards(), table());
    }

    private String wayOut() {
        return results.missesAreInevitable()
                ? "No schedule meets every deadline under it: that takes a limit of "
                        + Figures.amount(total.leastPeak()) + " a step."
                : "Running flat out (asap) would have missed nothing.";
    }

    private String energy() {
        return "In the paper's model, where power is " + model + ", its energy is "
                + Figures.against(own.energy(), reactive.energy(), "less than", "more than")
                + " that of reactive scaling (asap)" + (own.missedWork() > 0 ? ", late work included." : ".");
    }

    private List<Card> cards() {
        return List.of(
                new Card(
                        "Peak speed",
                        own.missedWork() > 0 ? "too low" : Figures.change(own.peak(), total.arrivedPeak()),
                        Figures.amount(own.peak()) + " a step, where up to " + Figures.amount(total.arrivedPeak())
                                + " arrive"),
                Phrases.missedCard(results),
                new Card(
                        "Model energy",
                        Figures.change(own.energy(), reactive.energy()),
                        "against asap, if power were " + model),
                new Card(
                        "From the optimum", Figures.change(own.ratio(), 1), "model energy, against perfect foresight"));
    }

    private Table table() {
        Table table =
                new Table(List.of("policy", "peak work/step", "missed work", "model energy vs asap", "vs optimum"));
        for (String policy : results.policies()) {
            Score score = total.score(policy);
            table.add(List.of(
                    policy,
                    Figures.amount(score.peak()),
                    Figures.amount(score.missedWork()),
                    Figures.change(score.energy(), reactive.energy()),
                    Figures.ratio(score.ratio())));
        }
        return table;
    }
}
