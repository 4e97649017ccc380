package las.cli;

import java.util.List;
import las.backtest.study.Results;
import las.backtest.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "backtest", description = "Compare policies on a recorded trace, with no Kafka.")
final class BacktestCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Logs or tables, plain or gzip; - is standard input.")
    private List<String> files;

    @Mixin
    private StudyOptions options;

    @Override
    public void run() {
        Study study = options.study(
                StudyOptions.title(files), files, spec.commandLine().getErr());
        options.report().write(study, Results.Recorded.NONE, spec.commandLine().getOut());
    }
}
