package las.backtest;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.backtest.csv.CsvReport;
import las.backtest.html.HtmlReport;
import las.backtest.html.Timeline;
import las.backtest.json.JsonReport;
import las.backtest.study.KeyResult;
import las.backtest.study.PolicyNames;
import las.backtest.study.Results;
import las.backtest.study.Results.Extra;
import las.backtest.study.Study;
import las.backtest.text.TextReport;
import org.jspecify.annotations.Nullable;

/** Works out a {@link Study} and writes it in the forms that were asked for. */
public record Report(
        boolean json,
        boolean schedule,
        @Nullable Path html,
        @Nullable Path csv) {

    public void write(Study study, Results.Recorded recorded, PrintWriter out) {
        List<String> policies = json && html == null && csv == null
                ? study.policies()
                : Stream.concat(study.policies().stream(), PolicyNames.baselines(study.hardware()).stream())
                        .distinct()
                        .toList();
        Set<Extra> extras =
                schedule ? Set.of(Extra.FORECAST_ERRORS, Extra.KEY_SCHEDULES) : Set.of(Extra.FORECAST_ERRORS);
        try (Writer rows = csv == null ? Writer.nullWriter() : Files.newBufferedWriter(csv)) {
            Timeline timeline = html == null ? null : new Timeline(study);
            Consumer<KeyResult> eachKey = csv == null ? key -> {} : new CsvReport(rows, study, policies);
            Results results = new Results(
                    study, policies, recorded, extras, timeline == null ? eachKey : eachKey.andThen(timeline));
            if (html != null && timeline != null) {
                Files.writeString(html, HtmlReport.of(results, timeline));
            }
            if (json) {
                JsonReport.write(out, results, schedule);
            } else {
                TextReport.write(results, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot write the report (" + e + "). Check the path and the free space.", e);
        }
    }
}
