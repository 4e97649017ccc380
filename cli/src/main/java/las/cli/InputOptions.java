package las.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import las.core.BadInputException;
import las.traces.PrometheusHistory;
import las.traces.Trace;
import las.traces.read.Format;
import las.traces.read.ReadOptions;
import las.traces.read.Values;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the reading path. None is needed for a usual log. */
final class InputOptions {
    enum Decimal {
        POINT,
        COMMA
    }

    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "brightkite, common, json, w3c, alb, elb, haproxy, envoy, logfmt, text or csv"
                    + " (default: from the content).")
    private @Nullable String format;

    @Option(
            names = "--pattern",
            paramLabel = "REGEX",
            description = "For any other log: a regular expression with groups such as (?<time>...), work and key.")
    private @Nullable String pattern;

    @Option(
            names = "--time-field",
            paramLabel = "NAME",
            description = "The JSON field or the column that holds the time.")
    private @Nullable String timeField;

    @Option(
            names = "--time-format",
            paramLabel = "PATTERN",
            description = "How times are spelled: a pattern such as dd/MM/yyyy, epoch, epoch-s, epoch-ms, epoch-us,"
                    + " epoch-ns, excel or steps.")
    private @Nullable String timeFormat;

    @Option(
            names = "--work-field",
            paramLabel = "NAME",
            description = "The field that holds the work, such as bytes or duration; none counts 1 a row.")
    private @Nullable String workField;

    @Option(
            names = "--values",
            paramLabel = "KIND",
            description = "What a series holds: count, rate, counter or burst (default: from its name and unit).")
    private @Nullable Values values;

    @Option(names = "--key", paramLabel = "KEY", description = "The key of all requests (default: default).")
    private @Nullable String key;

    @Option(names = "--key-field", paramLabel = "NAME", description = "The field that holds the key, such as host.")
    private @Nullable String keyField;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "A table's decimal mark.")
    private @Nullable Decimal decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The text encoding (default: UTF-8 or UTF-16, else Windows-1252).")
    private @Nullable String encoding;

    @Option(names = "--keep-strays", description = "Keep rows whose time is far from all others.")
    private boolean keepStrays;

    ReadOptions options(TimeOptions time) {
        if (key != null && keyField != null) {
            throw new BadInputException("--key and --key-field both set the key. Give one of them.");
        }
        KeyOptions.check(key);
        if (pattern != null && format != null) {
            throw new BadInputException("--pattern and --format both describe the lines. Give one of them.");
        }
        return new ReadOptions(
                time.step(),
                time.zone(),
                format == null ? null : Format.fromId(format),
                timeField,
                timeFormat,
                workField,
                key == null ? ReadOptions.DEFAULT_KEY : key,
                keyField,
                decimal == null ? null : decimal == Decimal.COMMA ? (Character) ',' : (Character) '.',
                encoding == null ? null : charset(encoding),
                values,
                pattern);
    }

    /** Reads {@code files}, and says on {@code err} how they were understood. */
    Trace read(List<String> files, TimeOptions time, PrintWriter err) {
        return Trace.read(files, options(time), keepStrays, err::println);
    }

    /** The same for the past of a query. */
    Trace read(PrometheusHistory history, TimeOptions time, PrintWriter err) {
        try {
            return Trace.read(history, options(time), err::println);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--encoding: \"" + name + "\" is not known. Use a name such as windows-1250.", e);
        }
    }
}
