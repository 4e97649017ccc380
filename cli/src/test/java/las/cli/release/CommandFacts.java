package las.cli.release;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands and their flags, as the parser sees them. */
public final class CommandFacts {
    private CommandFacts() {}

    /** Describes {@code command}, which the user starts by typing {@code words}, and all below it. */
    public static List<String> of(String words, CommandLine command) {
        List<String> facts = new ArrayList<>();
        List<ArgSpec> arguments = command.getCommandSpec().args();
        facts.add(Baseline.atMost(
                words + " is a command that needs",
                arguments.stream()
                        .filter(ArgSpec::required)
                        .map(argument -> names(argument).get(0))));
        for (ArgSpec argument : arguments) {
            for (String name : names(argument)) {
                of(argument).forEach(fact -> facts.add(words + " " + name + " " + fact));
            }
        }
        command.getSubcommands().forEach((name, below) -> facts.addAll(of(words + " " + name, below)));
        return facts;
    }

    private static List<String> names(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? List.of(option.names())
                : List.of(
                        "<argument-" + ((PositionalParamSpec) argument).index().min() + ">");
    }

    private static List<String> of(ArgSpec argument) {
        List<String> facts = new ArrayList<>();
        Object initial = argument.defaultValue() != null ? argument.defaultValue() : argument.initialValue();
        boolean none = initial == null || isEmpty(initial) || (argument.required() && argument.defaultValue() == null);
        facts.add((argument.isOption() ? "has arity " + argument.arity() : "is taken")
                + (none ? "" : ", default " + portable(initial.toString())));
        if (argument.isMultiValue()) {
            facts.add("can be repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            facts.add("is split at " + argument.splitRegex());
        }
        return facts;
    }

    private static boolean isEmpty(Object value) {
        return value.equals(false)
                || (value instanceof Collection<?> items && items.isEmpty())
                || (value instanceof Map<?, ?> map && map.isEmpty());
    }

    private static String portable(String value) {
        String home = System.getProperty("user.home") + "/.";
        return value.startsWith(home) ? "~/." + value.substring(home.length()) : value;
    }
}
