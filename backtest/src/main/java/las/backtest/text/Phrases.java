package las.backtest.text;

import java.util.List;
import las.backtest.queue.Waits;
import las.backtest.study.Results;
import las.backtest.text.Answer.Card;

/** The parts that the answers for the paper's model and for each kind of hardware share. */
final class Phrases {
    static final List<String> WAIT_HEADING = List.of("median wait", "p99", "longest");

    private Phrases() {}

    /** Completes a sentence about the study's subject. */
    static String misses(Results results) {
        double missed = missed(results);
        return missed == 0
                ? "misses no deadline"
                : "misses the deadline of "
                        + Figures.someOf(missed, results.total().work()) + " of the work";
    }

    static Card missedCard(Results results) {
        return new Card(
                "Missed work",
                Figures.amount(missed(results)),
                "of " + Figures.amount(results.total().work()));
    }

    static double missed(Results results) {
        return results.total().score(results.study().subject()).missedWork();
    }

    static String waits(Waits.Summary waits) {
        return "From arrival to done, half of the work waits at most " + Figures.duration(waits.median())
                + ", 99% at most " + Figures.duration(waits.p99()) + ", and the longest wait is "
                + Figures.duration(waits.longest()) + ".";
    }

    static Card waitCard(Waits.Summary waits) {
        return new Card(
                "Median wait",
                Figures.duration(waits.median()),
                "p99 " + Figures.duration(waits.p99()) + ", longest " + Figures.duration(waits.longest()));
    }

    static List<String> waitCells(Waits.Summary waits) {
        return List.of(
                Figures.duration(waits.median()), Figures.duration(waits.p99()), Figures.duration(waits.longest()));
    }
}
