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

@Command(name = "tail", description = "Publish a growing log as live arrivals, through rotations and restarts.")
final class TailCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The log; - is standard input.")
    private String file;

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
        TailSource source = tail.source(List.of(file), input.options(time), heartbeats, connection.cluster());
        try (Publisher publisher = source.connect()) {
            Shutdown shutdown = Shutdown.hold(spec, TailSource.LAST_CHUNK);
            source.follow(publisher, spec.commandLine().getErr()::println, shutdown::requested);
        }
        return ExitCode.OK;
    }
}
