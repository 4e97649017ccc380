package las.backtest.text;

import java.io.PrintWriter;
import las.backtest.study.Results;
import las.backtest.text.Remark.Place;
import las.core.internal.text.Printable;

/** The report for a terminal. */
public final class TextReport {
    private static final int KEYS_SHOWN = 20;

    private TextReport() {}

    public static void write(Results results, PrintWriter out) {
        Answer answer = Answer.of(results);
        out.println(answer.size());
        remarks(Place.SIZE, results, out);
        answer.details().forEach(out::println);
        remarks(Place.ENERGY, results, out);
        out.println("\n" + answer.table().toText());
        out.println(Summaries.scope(results));
        remarks(Place.SCOPE, results, out);
        Summaries.method(results).forEach(out::println);
        if (results.keys().size() > 1) {
            out.println("\n" + Summaries.keysCaption(results, KEYS_SHOWN));
            out.print(Summaries.keys(results, KEYS_SHOWN).toText());
        }
        remarks(Place.KEYS, results, out);
    }

    private static void remarks(Place place, Results results, PrintWriter out) {
        Remark.at(place, results).forEach(text -> out.println(Printable.of(text)));
    }
}
