package las.cli;

import java.io.PrintWriter;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import las.core.BadInputException;
import las.core.Prediction;
import las.producer.Publisher;
import las.schemas.Cluster;
import las.traces.Forecasts;
import las.traces.Trace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "predict", description = "Publish a forecast as prediction updates.")
final class PredictCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "A table of times and expected work, or one number a step; - is standard input.")
    private String file;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "Move the first row to this time, or with now to the next step.")
    private @Nullable String start;

    @Option(
            names = "--issued-at",
            paramLabel = "TIME",
            description = "Steps from this time on use it (default: now; for a forecast of the past, from the start).")
    private @Nullable String issuedAt;

    @Mixin
    private TimeOptions time;

    @Mixin
    private InputOptions input;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        PrintWriter err = spec.commandLine().getErr();
        Cluster target = cluster.cluster();
        Trace forecast = SchedulerStep.SAME
                .read(time, taken -> input.read(List.of(file), taken, err), target, err)
                .trace();
        long stepMillis = forecast.step().toMillis();
        try (Publisher publisher = new Publisher(target, List.of(target.topics().predictions()))) {
            Instant now = Instant.now();
            long nextStep = now.toEpochMilli() / stepMillis + 1;
            long firstStep = start == null
                    ? forecast.firstStep()
                    : start.equals("now")
                            ? nextStep
                            : Math.floorDiv(instant("--start", start, now).toEpochMilli(), stepMillis);
            long shift = firstStep - forecast.firstStep();
            boolean past = forecast.endStep() + shift <= nextStep;
            Instant issued =
                    issuedAt != null ? instant("--issued-at", issuedAt, now) : past ? ForecastOption.ALWAYS_KNOWN : now;
            if (issued.isAfter(now)) {
                throw new BadInputException(
                        "--issued-at " + issuedAt + " is in the future. Give the time when the forecast was made.");
            }
            for (String key : forecast.keys()) {
                for (Prediction update : Forecasts.fromFile(forecast, key, issued, shift)) {
                    publisher.send(key, update, forecast.step(), null);
                }
            }
            publisher.flush();
            spec.commandLine()
                    .getOut()
                    .println("Published a forecast for " + forecast.keys().size() + " key(s), from "
                            + Instant.ofEpochMilli(firstStep * stepMillis) + "."
                            + (past ? " It lies in the past, so only a replay can use it; --start now moves it." : ""));
        }
    }

    private static Instant instant(String option, String text, Instant now) {
        try {
            return text.equals("now") ? now : OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            throw new BadInputException(
                    option + ": \"" + text + "\" is not a time. Give now, or one such as 2024-03-01T08:00:00Z.", e);
        }
    }
}
