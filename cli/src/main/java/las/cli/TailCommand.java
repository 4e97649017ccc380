package las.cli;

import java.util.List;
import java.util.concurrent.Callable;
import las.producer.Publisher;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "tail", description = "Publish growing logs as live arrivals, through rotations and restarts.")
final class TailCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Logs, or globs in quotes, which find new logs too; - is standard input.")
    private List<String> files;

    @Mixin
    private TailOptions tail;

    @Mixin
    private HeartbeatOptions heartbeats;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() throws InterruptedException {
        TailSource source = tail.source(files, input.options(time), heartbeats, connection.cluster());
        try (Publisher publisher = source.connect()) {
            Shutdown shutdown = Shutdown.hold(spec, TailSource.LAST_CHUNK);
            source.follow(publisher, spec.commandLine().getErr()::println, shutdown::requested);
        }
        return ExitCode.OK;
    }
}
