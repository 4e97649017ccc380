package las.cli;

import java.io.PrintWriter;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import las.actuator.CommandPrinter;
import las.actuator.CommandReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "print", description = "Print the committed commands, oldest first, and keep following.")
final class PrintCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--key", paramLabel = "KEY", description = "Only this key; repeatable.")
    private Set<String> keys = new LinkedHashSet<>();

    @Option(names = "--json", description = "Print JSON lines.")
    private boolean json;

    @Option(names = "--current", description = "Start at each key's current live command.")
    private boolean current;

    @Option(names = "--no-follow", description = "Stop at the end of the topic.")
    private boolean noFollow;

    @Option(names = "--dry-run", hidden = true, description = "Printing changes nothing anyway.")
    boolean dryRun;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        PrintWriter out = spec.commandLine().getOut();
        CommandPrinter printer = new CommandPrinter(out, json);
        try (CommandReader commands = new CommandReader(cluster.cluster(), keys)) {
            if (current) {
                commands.startAtCurrent(Instant.now()).stream()
                        .filter(command -> command.getSilentSource() != null
                                || command.getValidUntil().isAfter(Instant.now()))
                        .forEach(printer::print);
            }
            if (noFollow) {
                commands.readToEnd(printer::print);
                commands.checkNoneWaits();
            }
            // An error here means that the reader of a pipe has gone.
            while (!noFollow && !out.checkError()) {
                commands.poll().forEach(printer::print);
            }
        }
    }
}
