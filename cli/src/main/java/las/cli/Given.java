package las.cli;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import las.core.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Tells the options that the user gave a command from those that have their default. */
record Given(CommandSpec command) {
    /** The names of the options that a mixin declares. */
    static List<String> namesOf(Class<?> mixin) {
        return CommandSpec.forAnnotatedObject(mixin).options().stream()
                .map(OptionSpec::longestName)
                .toList();
    }

    /** Whether it stands on the command line, rather than in a file or the environment that other commands share. */
    boolean isFlag(String name) {
        return command.commandLine().getParseResult().hasMatchedOption(name);
    }

    /** Whether a flag, the environment or the file gives it. */
    boolean has(String name) {
        return isFlag(name) || configuration().defaultValue(option(name)) != null;
    }

    <T> Optional<T> value(String name) {
        return Optional.ofNullable(option(name).getValue());
    }

    /** Gives the option {@code value} in place of its default. */
    void suggest(String name, Object value) {
        if (!has(name)) {
            option(name).setValue(value);
        }
    }

    /** Refuses any of {@code names} as a flag, since it would have no effect without what is {@code missing}. */
    void refuse(Collection<String> names, String missing) {
        for (String name : names) {
            if (isFlag(name)) {
                throw new BadInputException(
                        name + " has no effect without " + missing + ". Add that, or leave it out.");
            }
        }
    }

    Configuration configuration() {
        return (Configuration) command.commandLine().getDefaultValueProvider();
    }

    private OptionSpec option(String name) {
        return Objects.requireNonNull(command.commandLine().getCommandSpec().findOption(name), name);
    }
}
