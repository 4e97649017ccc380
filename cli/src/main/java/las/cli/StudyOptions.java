package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import las.backtest.Report;
import las.backtest.study.PolicyNames;
import las.backtest.study.Study;
import las.backtest.study.UsualDeadline;
import las.core.BadInputException;
import las.core.Settings;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.traces.PrometheusHistory;
import las.traces.Trace;
import las.traces.read.ReadOptions;
import las.traces.read.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code backtest} and {@code demo} share. */
final class StudyOptions {
    @Option(
            names = "--policy",
            split = ",",
            defaultValue = "adaptive",
            paramLabel = "NAME",
            description =
                    "adaptive (the default), asap, avr, oa, qoa, bkp, las-trust, las, split, or in a backtest opt, race, hpa or keda.")
    private List<String> policies;

    @Mixin
    private ForecastOption forecast;

    @Mixin
    private TimeOptions time;

    @Mixin
    private ModelOptions model;

    @Mixin
    private HardwareOptions hardware;

    @Option(
            names = "--startup",
            defaultValue = "0",
            paramLabel = "DURATION",
            description = "With --replicas, how long a new replica takes to start working (default: ${DEFAULT-VALUE}).")
    private Duration startup;

    @Option(names = "--json", description = "Print the report as JSON.")
    private boolean json;

    @Option(names = "--schedule", description = "With --json, add the work of every step.")
    private boolean schedule;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with charts.")
    private @Nullable Path html;

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write the figures of every step.")
    private @Nullable Path csv;

    @Option(
            names = "--lambda",
            defaultValue = "0.5",
            paramLabel = "NUMBER",
            description = "How slowly an error fades with lead time in err^(lambda) (default: ${DEFAULT-VALUE}).")
    private double lambda;

    @Mixin
    private InputOptions input;

    Study study(String title, List<String> files, PrintWriter err) {
        return study(title, files, Optional.empty(), err);
    }

    /** Checks every option, and only then reads the files, or the history that stands in for them. */
    Study study(String title, List<String> files, Optional<PrometheusHistory> history, PrintWriter err) {
        Settings settings = model.settings(time).seasonal(forecast.seasonal()).build();
        ReadOptions reading = input.options(time);
        Optional<Hardware> machines =
                hardware.hardware(settings.step(), startup, reading.decimal(), reading.encoding());
        if (machines.orElse(null) instanceof Pool pool) {
            pool.applyTo(settings);
        } else if (!startup.isZero() && hardware.isFlag("--startup")) {
            throw new BadInputException("--startup is the time that a new replica takes. Pass --replicas too.");
        }
        List<String> chosen = PolicyNames.check(policies, settings, machines);
        if (schedule && !json) {
            throw new BadInputException("--schedule adds to the JSON. Pass --json too, or use --csv FILE.");
        }
        if (!(lambda > 0 && lambda <= 0.999)) {
            throw new BadInputException("--lambda is " + lambda + ". Give a number above 0 and at most 0.999.");
        }
        forecast.check();
        List<String> taken = new ArrayList<>(files);
        taken.add(forecast.name());
        hardware.curveFile().ifPresent(taken::add);
        OutputFile.check("--report", html, taken);
        taken.add(String.valueOf(html));
        OutputFile.check("--csv", csv, taken);
        Trace trace = history.isPresent() ? input.read(history.get(), time, err) : input.read(files, time, err);
        return new Study(
                title,
                trace,
                forecast.source(trace, reading, err),
                UsualDeadline.apply(settings, trace),
                machines,
                chosen,
                lambda);
    }

    Report report() {
        return new Report(json, schedule, html, csv);
    }

    /** The files' own names, without their directories, which a shared page should not give away. */
    static String title(List<String> files) {
        return files.stream()
                        .limit(3)
                        .map(file -> Source.name(file).replaceFirst(".*/", ""))
                        .collect(Collectors.joining(", "))
                + (files.size() > 3 ? " and " + (files.size() - 3) + " more" : "");
    }
}
