package las.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Set;
import las.cli.dev.DevCluster;
import las.cli.live.LiveDemo;
import las.cli.live.LiveReport;
import las.cli.live.Scenario;
import las.cli.status.StatusPage;
import las.core.BadInputException;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code demo --live}, which takes the place of the usual demo. */
final class LiveDemoOption {
    private static final Set<String> ALLOWED = Set.of("--live", "--json", "--page-port", "--config");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--live",
            description = "Instead, scale a real consumer group with and without feedback, for about a minute.")
    private boolean live;

    @Mixin
    private PageOption pageOption;

    boolean isChosen() {
        return live;
    }

    int run(boolean json) throws IOException, InterruptedException {
        for (ArgSpec given : spec.commandLine().getParseResult().matchedArgs()) {
            String name = given instanceof OptionSpec option ? option.longestName() : "a file";
            if (!ALLOWED.contains(name)) {
                throw new BadInputException("--live has its own traffic and settings. Leave out " + name + ".");
            }
        }
        PrintWriter err = spec.commandLine().getErr();
        Shutdown.hold(spec);
        err.println("Starting a Kafka broker, a scheduler and two consumer groups. This takes about a minute.");
        LiveReport report;
        try (Scratch scratch = Scratch.create();
                DevCluster dev = new DevCluster(scratch.path().resolve("cluster"), 0, 0);
                StatusPage page = pageOption.serve(dev.cluster())) {
            err.println("Watch it at " + page.url());
            report = new LiveDemo(Scenario.USUAL, dev.cluster(), err)
                    .run(scratch.path().resolve("state"));
        }
        spec.commandLine().getOut().print(json ? report.toJson() : report.toText());
        return ExitCode.OK;
    }
}
