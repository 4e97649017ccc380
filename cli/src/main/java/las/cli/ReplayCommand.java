package las.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import las.core.BadInputException;
import las.producer.Publisher;
import las.producer.Replay;
import las.schemas.Cluster;
import las.traces.Trace;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "replay", description = "Publish a recorded trace in time order. It never mixes with live traffic.")
final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Logs or tables, plain or packed; - is standard input.")
    private List<String> files;

    @Option(
            names = "--speedup",
            paramLabel = "FACTOR",
            description = "Run this many times faster than real time (default: full speed).")
    private double speedup = Double.POSITIVE_INFINITY;

    @Mixin
    private ForecastOption forecast;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public Integer call() throws InterruptedException {
        if (!(speedup > 0)) {
            throw new BadInputException("--speedup is " + speedup + ". Give a factor above 0.");
        }
        forecast.check();
        PrintWriter err = spec.commandLine().getErr();
        Cluster target = cluster.cluster();
        SchedulerStep.Read read = (forecast.isPublished() ? SchedulerStep.SAME : SchedulerStep.SAME_OR_A_PART)
                .read(time, taken -> input.read(files, taken, err), target, err);
        Trace trace = read.trace();
        long id = System.currentTimeMillis();
        Replay replay = new Replay(trace, forecast.source(trace, input.options(read.time()), err)::predictions, id);
        long steps = trace.endStep() - trace.firstStep();
        try (Publisher publisher = forecast.isPublished()
                        ? new Publisher(target)
                        : new Publisher(target, List.of(target.topics().arrivals()));
                Progress progress = new Progress(err, "Replaying", steps)) {
            replay.send(publisher, speedup, progress::reach);
        }
        spec.commandLine()
                .getOut()
                .println("Replay " + id + ": published " + steps + " steps of "
                        + trace.keys().size() + " key(s).");
        return ExitCode.OK;
    }
}
