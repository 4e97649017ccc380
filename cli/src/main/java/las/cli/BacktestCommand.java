package las.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import las.backtest.study.Results;
import las.backtest.study.Study;
import las.traces.PrometheusHistory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "backtest", description = "Compare policies on a recorded trace, with no Kafka.")
final class BacktestCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "Logs or tables, plain or packed; - is standard input.")
    private List<String> files = new ArrayList<>();

    @Mixin
    private PrometheusOptions prometheus;

    @Mixin
    private StudyOptions options;

    @Override
    public void run() {
        Optional<PrometheusHistory> history = prometheus.history(files);
        Study study = options.study(
                history.map(PrometheusHistory::query).orElseGet(() -> StudyOptions.title(files)),
                files,
                history,
                spec.commandLine().getErr());
        options.report().write(study, Results.Recorded.NONE, spec.commandLine().getOut());
    }
}
