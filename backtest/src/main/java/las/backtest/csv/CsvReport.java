package las.backtest.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import las.backtest.study.Backlogs;
import las.backtest.study.KeyResult;
import las.backtest.study.Run;
import las.backtest.study.Study;
import las.core.Series;
import las.core.Settings;
import las.core.internal.hardware.Pool;

/** One row for each key and step. */
public final class CsvReport implements Consumer<KeyResult> {
    private final CsvWriter csv;
    private final Settings settings;

    public CsvReport(Writer out, Study study, List<String> policies) {
        settings = study.model();
        csv = CsvWriter.builder().bufferSize(0).build(out);
        List<String> heading = new ArrayList<>(List.of("key", "time", "arrived", "forecast"));
        policies.forEach(policy -> heading.addAll(List.of(policy + "_work", policy + "_backlog")));
        if (study.hardware().orElse(null) instanceof Pool) {
            policies.forEach(policy -> heading.add(policy + "_replicas"));
        }
        csv.writeRecord(heading);
    }

    @Override
    public void accept(KeyResult result) {
        String key = asText(result.key());
        List<Run> runs = List.copyOf(result.runs().values());
        List<Series> backlogs = runs.stream()
                .map(run -> Backlogs.of(result.work(), run.schedule()))
                .toList();
        for (int i = 0; i < result.optimum().schedule().length(); i++) {
            long step = result.work().firstStep() + i;
            OptionalDouble expected =
                    result.forecast().map(errors -> errors.expected(step)).orElse(OptionalDouble.empty());
            List<String> row = new ArrayList<>(List.of(
                    key,
                    settings.startOf(step).toString(),
                    String.valueOf(result.work().at(step)),
                    expected.isPresent() ? String.valueOf(expected.getAsDouble()) : ""));
            for (int run = 0; run < runs.size(); run++) {
                row.add(String.valueOf(runs.get(run).schedule().at(step)));
                row.add(String.valueOf(backlogs.get(run).at(step)));
            }
            runs.forEach(run -> run.onPool()
                    .ifPresent(pool ->
                            row.add(String.valueOf((long) pool.replicas().at(step)))));
            csv.writeRecord(row);
        }
    }

    /**
     * A spreadsheet runs a cell that starts with one of these characters as a formula, unless an apostrophe comes first.
     * One that splits on semicolons or tabs starts a new cell inside the key, so those places are guarded too.
     */
    private static String asText(String key) {
        return key.replaceAll("(^|[;\t\r\n])(?=[\\s\"]*[-=+@])", "$1'");
    }
}
