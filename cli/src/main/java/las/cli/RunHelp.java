package las.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists the many options of {@code run} under headings, with the defaults that they have there. */
final class RunHelp implements IModelTransformer {
    /** By the option that opens each section. */
    private static final Map<String, String> HEADINGS = Map.of(
            "--policy", "The scheduler",
            "--tail", "Sources",
            "--group", "--watch kafka",
            "--url", "--watch prometheus",
            "--interval", "Several kinds of source",
            "--actuate", "The actuator",
            "--page-port", "The page, health and metrics",
            "--port", "The embedded broker",
            "--bootstrap-server", "A broker of your own, and the rest");

    private static final Map<String, String> DESCRIPTIONS = Map.of(
            "--step", "The length of a step, in whole seconds (default: about a twentieth of the deadline).",
            "--bootstrap-server", "The Kafka brokers (default: an embedded one).",
            "--data-dir",
                    "Where topics and schemas are kept (default: ~/.las/dev). One that is given also holds the"
                            + " state and the logs' positions.");

    @Override
    public CommandSpec transform(CommandSpec command) {
        command.usageMessage().sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, RunHelp::options);
        return command;
    }

    private static String options(Help help) {
        StringBuilder text = new StringBuilder();
        List<OptionSpec> section = new ArrayList<>();
        for (OptionSpec option : help.commandSpec().options()) {
            String heading = HEADINGS.get(option.longestName());
            if (heading != null) {
                text.append(help.optionListExcludingGroups(section)).append(help.createHeading("%n%s:%n", heading));
                section.clear();
            }
            String description = DESCRIPTIONS.get(option.longestName());
            section.add(
                    description == null
                            ? option
                            : option.toBuilder().description(description).build());
        }
        return text + help.optionListExcludingGroups(section);
    }
}
