package las.cli;

import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "learn", description = "Teach live keys their usual traffic from old logs. None of it is scheduled.")
final class LearnCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Logs or tables, plain or packed, all in one run; - is standard input.")
    private List<String> files;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public Integer call() throws InterruptedException {
        String report = Teaching.teach(
                files, input, time, cluster.cluster(), spec.commandLine().getErr());
        spec.commandLine().getOut().print(report);
        return ExitCode.OK;
    }
}
