package las.backtest.text;

import java.io.PrintWriter;
import las.backtest.study.Results;

/** The report for a terminal. */
public final class TextReport {
    private static final int KEYS_SHOWN = 20;

    private TextReport() {}

    public static void write(Results results, PrintWriter out) {
        out.println(Summaries.scope(results) + "\n");
        out.println(Summaries.policies(results).toText());
        if (results.keys.size() > 1) {
            out.println(Summaries.keysCaption(results, KEYS_SHOWN));
            out.println(Summaries.keys(results, KEYS_SHOWN).toText());
        }
        Summaries.notes(results).forEach(out::println);
    }
}
