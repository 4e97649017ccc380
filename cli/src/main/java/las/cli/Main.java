package las.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import las.actuator.SetupException;
import las.core.BadInputException;
import las.core.Durations;
import las.schemas.ServiceException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses the command line, runs one command, and turns any failure into one line and an exit code. */
@Command(
        name = "las",
        description = "Sets how fast to run in each time step, so that requests meet their deadline on little energy.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        subcommands = {
            DemoCommand.class,
            BacktestCommand.class,
            ReproduceCommand.class,
            RunCommand.class,
            StatusCommand.class,
            DevCommand.class,
            ScheduleCommand.class,
            SettingsCommand.class,
            ReplayCommand.class,
            LearnCommand.class,
            TailCommand.class,
            WatchCommand.class,
            PredictCommand.class,
            ActuateCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    /** Declared for help and parsing; {@link Configuration} reads it, before the other options are parsed. */
    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A properties file of options. Flags win over LAS_* variables, and those over the file.")
    @Nullable
    String config;

    final Shutdown.Scope scope = new Shutdown.Scope();

    private Main() {}

    public static void main(String[] args) {
        if (System.getenv("LAS_DEBUG") != null) {
            System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "info");
        }
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        System.exit(run(System.getenv(), out, err, args));
    }

    static int run(Map<String, String> environment, PrintWriter out, PrintWriter err, String... args) {
        Main main = new Main();
        try (main.scope) {
            return main.execute(environment, out, err, args);
        }
    }

    private int execute(Map<String, String> environment, PrintWriter out, PrintWriter err, String[] args) {
        boolean debug = environment.containsKey("LAS_DEBUG");
        CommandLine las = new CommandLine(this)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, converter(Durations::parse))
                .setParameterExceptionHandler((failure, unused) -> badUsage(failure, err, args))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, err, debug));
        try {
            if (args.length == 0) {
                las.usage(err);
                return ExitCode.USAGE;
            }
            return las.setDefaultValueProvider(new Configuration(environment, las, args))
                    .execute(args);
        } catch (BadInputException e) {
            return failed(e, err, debug);
        } catch (OutOfMemoryError e) {
            err.println("las: out of memory. Give Java more, such as LAS_JAVA_OPTS=-Xmx4g, or use a longer --step.");
            return ExitCode.SOFTWARE;
        } catch (Error e) {
            // Left to the JVM, it would be printed after a signal's hold has ended.
            return failed(e, err, debug);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Adapts a parser so that picocli shows its message, after the option's name, with no class name. */
    static <T> ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (BadInputException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static int badUsage(ParameterException failure, PrintWriter err, String[] args) {
        String message = oneLine(failure).replaceFirst("\\.$", "") + ".";
        if (Arrays.stream(args)
                .anyMatch(arg -> arg.matches(
                        "(?is)--((watched-)?kafka|registry)(=.*)?|.*(password|jaas|user\\.info|://.*@).*"))) {
            // The parser quotes the words that it cannot place, and here one of them may be a secret.
            message = message.replaceAll("(?<=^|\\s)'(?!--?[\\w-]+')[^']*'|(?<=but was ).*", "...");
        }
        if (failure instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            message += " Did you mean " + unmatched.getSuggestions().get(0) + "?";
        }
        err.println("las: " + message + " See "
                + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
        return ExitCode.USAGE;
    }

    private static int failed(Throwable failure, PrintWriter err, boolean debug) {
        if (debug) {
            failure.printStackTrace(err);
        }
        if (failure instanceof InterruptedException || failure instanceof InterruptException) {
            err.println("las: stopped before the end.");
            return ExitCode.SOFTWARE;
        }
        boolean badInput = failure instanceof BadInputException || failure instanceof SetupException;
        boolean explained = badInput || failure instanceof ServiceException || failure instanceof UncheckedIOException;
        err.println("las: " + oneLine(failure)
                + (explained ? "" : " (" + failure.getClass().getSimpleName() + "; set LAS_DEBUG=1 for details)"));
        return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    private static String oneLine(Throwable failure) {
        return Objects.requireNonNullElse(failure.getMessage(), "failed").replaceAll("\\p{Cc}+", " ");
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"las " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
