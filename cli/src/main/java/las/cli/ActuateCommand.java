package las.cli;

import picocli.CommandLine.Command;

@Command(
        name = "actuate",
        description = "Follow the speed topic: print it, or set a speed by it.",
        synopsisSubcommandLabel = "TARGET",
        subcommands = {
            PrintCommand.class,
            TargetCommand.Cpufreq.class,
            TargetCommand.Cgroup.class,
            TargetCommand.Exec.class,
            TargetCommand.Http.class
        })
final class ActuateCommand {}
