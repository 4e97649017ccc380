package las.cli;

import picocli.CommandLine.Command;

@Command(
        name = "watch",
        description = "Publish a real queue's arrivals and depth, so that the scheduler plans on what really waits.",
        synopsisSubcommandLabel = "SOURCE",
        subcommands = {WatchKafkaCommand.class, WatchPrometheusCommand.class, WatchLinesCommand.class})
final class WatchCommand {}
