package las.cli;

import java.util.LinkedHashSet;
import java.util.Set;
import las.cli.status.Status;
import las.cli.status.StatusReader;
import las.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "status", description = "Show the settings in force, and each key's speed and why. It changes nothing.")
final class StatusCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--key", paramLabel = "KEY", description = "Show this key, in place of the busiest; repeatable.")
    private Set<String> keys = new LinkedHashSet<>();

    @Option(
            names = "--top",
            defaultValue = "20",
            paramLabel = "COUNT",
            description = "How many keys to show, the busiest first (default: ${DEFAULT-VALUE}).")
    private int top;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        if (top < 1) {
            throw new BadInputException("--top is " + top + ". Give 1 or more.");
        }
        try (StatusReader reader = new StatusReader(cluster.ofRun())) {
            Status status = reader.read(keys, top);
            spec.commandLine().getOut().print(json ? status.toJson() : status.toText());
        }
    }
}
