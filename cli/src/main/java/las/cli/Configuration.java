package las.cli;

import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Values for the options that the command line leaves out. {@code --max-speed} comes from {@code LAS_MAX_SPEED} in the
 * environment, or else from {@code max-speed} in the properties file.
 */
final class Configuration implements IDefaultValueProvider {
    private static final Set<String> FLAG_ONLY =
            Set.of("help", "version", "config", "kafka", "watched-kafka", "registry", "unset", "clear");

    private final Map<String, String> environment;
    private final Properties file = new Properties();

    Configuration(Map<String, String> environment, CommandLine las, String... args) {
        this.environment = environment;
        String path = environment.get("LAS_CONFIG");
        // Picocli asks for defaults while it parses, so the file has to be found first.
        for (int i = 0; i < args.length && !args[i].equals("--"); i++) {
            if (args[i].equals("--config") && i + 1 < args.length) {
                path = args[i + 1];
            } else if (args[i].startsWith("--config=")) {
                path = args[i].substring("--config=".length());
            }
        }
        if (path != null) {
            load(path, optionNames(las));
        }
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)
                || FLAG_ONLY.contains(name(option))
                || (option.userObject() instanceof Field field && field.getDeclaringClass() == KeyOptions.class)) {
            return null;
        }
        return value(name(option)).orElse(null);
    }

    /** What the environment or the file gives an option, which is named without its dashes. */
    Optional<String> value(String name) {
        String variable = "LAS_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
        return Optional.ofNullable(environment.getOrDefault(variable, file.getProperty(name)))
                .filter(value -> !value.isBlank())
                .map(String::strip);
    }

    /** The settings for a client: {@code kafka.a.b} in the file, then {@code LAS_KAFKA_A_B}, then {@code flags}. */
    Map<String, String> clientSettings(String client, Map<String, String> flags) {
        Map<String, String> settings = new TreeMap<>();
        for (String name : file.stringPropertyNames()) {
            if (name.startsWith(client + ".")) {
                settings.put(name.substring(client.length() + 1), file.getProperty(name));
            }
        }
        String prefix = "LAS_" + client.toUpperCase(Locale.ROOT).replace('-', '_') + "_";
        environment.forEach((name, value) -> {
            // LAS_REGISTRY_PORT is the option --registry-port.
            if (name.startsWith(prefix) && !name.equals("LAS_REGISTRY_PORT")) {
                settings.put(
                        name.substring(prefix.length()).toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        settings.putAll(flags);
        return settings;
    }

    private void load(String path, Set<String> options) {
        try {
            file.load(new StringReader(Files.readString(Path.of(path)).replaceFirst("^\uFEFF", "")));
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    path + ": cannot read it (" + e.getClass().getSimpleName()
                            + "). Give --config a Java properties file in UTF-8.",
                    e);
        }
        for (String name : file.stringPropertyNames()) {
            if (!options.contains(name) && !name.matches("(?s)((watched-)?kafka|registry)\\..*")) {
                // A secret that was wrapped onto its own line reads as a name, so only plain names are repeated.
                throw new BadInputException(path + ": "
                        + (name.matches("[a-z._-]+")
                                        && !file.getProperty(name, "").isEmpty()
                                ? "\"" + name + "\""
                                : "a line")
                        + " is not a setting. Use an option's name without its dashes, kafka.NAME or registry.NAME.");
            }
        }
    }

    private static Set<String> optionNames(CommandLine command) {
        Set<String> names = new HashSet<>();
        command.getCommandSpec().options().forEach(option -> names.add(name(option)));
        command.getSubcommands().values().forEach(subcommand -> names.addAll(optionNames(subcommand)));
        names.removeAll(FLAG_ONLY);
        return names;
    }

    private static String name(OptionSpec option) {
        return option.longestName().replaceFirst("^-+", "");
    }
}
