package las.cli;

import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import las.core.BadInputException;
import las.core.Durations;
import las.core.PolicyKind;
import las.core.Settings;
import las.core.internal.feedback.LoopTiming;
import las.core.internal.hardware.Hardware;
import las.schemas.ServiceException;
import las.schemas.StatusServer;
import las.schemas.StatusServer.Answer;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "schedule",
        description = "Run the scheduler: arrivals, predictions and queue reports in, speed commands out.")
final class ScheduleCommand implements Runnable {
    private static final int USUAL_HTTP_PORT = 9464;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--policy",
            defaultValue = "adaptive",
            paramLabel = "NAME",
            description = "adaptive (the default), asap, avr, oa, qoa, bkp, las-trust, las or split.")
    private String policy;

    @Mixin
    private ForecastOption forecast;

    @Mixin
    private TimeOptions time;

    @Mixin
    private ModelOptions model;

    @Mixin
    private HardwareOptions hardware;

    @Option(
            names = "--grace",
            paramLabel = "DURATION",
            description = "How long a step stays open after its end (default: 5s, or half a step if less).")
    private @Nullable Duration grace;

    @Option(
            names = "--startup",
            defaultValue = "0s",
            paramLabel = "DURATION",
            description =
                    "How long new capacity takes to start working; planned for inside the deadline (default: ${DEFAULT-VALUE}).")
    private Duration startup;

    @Option(
            names = "--idle-timeout",
            paramLabel = "DURATION",
            description = "A key with no arrivals for this long is dropped (default: 8d).")
    private Duration idleTimeout = Timing.DEFAULT_IDLE_TIMEOUT;

    @Option(
            names = "--partitions",
            paramLabel = "COUNT",
            description = "For topics that do not exist yet (default: 4).")
    private @Nullable Integer partitions;

    @Option(
            names = "--state-dir",
            defaultValue = "${sys:user.home}/.las/state",
            paramLabel = "DIR",
            description = "This instance's copy of its state (default: ~/.las/state).")
    private Path stateDir;

    @Option(
            names = "--http-host",
            defaultValue = "127.0.0.1",
            paramLabel = "HOST",
            description = "Serve health and metrics here (default: ${DEFAULT-VALUE}).")
    private String httpHost;

    @Option(
            names = "--http-port",
            converter = Port.class,
            paramLabel = "PORT",
            description = "Their port (default: 9464, or a free one if that is taken).")
    private @Nullable Integer httpPort;

    @Option(
            names = "--metric-keys",
            defaultValue = "100",
            paramLabel = "COUNT",
            description = "How many keys get metrics of their own (default: ${DEFAULT-VALUE}).")
    private int metricKeys;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        Settings chosen = model.settings(time)
                .policy(PolicyKind.fromId(policy))
                .seasonal(forecast.seasonal())
                .build();
        Optional<Hardware> machines = hardware.hardware(chosen.step(), startup, null, null);
        Settings settings = machines.map(given -> given.applyTo(chosen)).orElse(chosen);
        Timing timing = new Timing(
                settings.step(),
                grace == null ? Timing.defaults(settings.step()).grace() : grace,
                idleTimeout,
                LoopTiming.checkStartup(startup, settings));
        if ((partitions != null && (partitions < 1 || partitions > 10_000)) || metricKeys < 0) {
            throw new BadInputException("--partitions must be 1 to 10000, and --metric-keys 0 or more. Check both.");
        }
        forecast.check();
        SchedulerService.Options options = new SchedulerService.Options(
                timing,
                stateDir,
                partitions == null ? OptionalInt.empty() : OptionalInt.of(partitions),
                metricKeys,
                machines);
        PrintWriter err = spec.commandLine().getErr();
        Shutdown.hold(spec);
        try (SchedulerService scheduler = new SchedulerService(cluster.cluster(), settings, options);
                StatusServer server = serve(scheduler)) {
            err.println("Scheduling with " + settings.policy().id() + ". A request waits at most "
                    + Durations.format(settings.deadline()) + " (deadline) + " + Durations.format(settings.step())
                    + " (step) + "
                    + Durations.format(timing.grace()) + " (grace), plus delivery.");
            machines.flatMap(Hardware::curve).ifPresent(curve -> curve.caveats().forEach(err::println));
            if (forecast.isPublished()) {
                err.println("The forecast " + forecast.name()
                        + " must come as prediction updates, from `las replay` or `las predict`.");
            }
            err.println("Health and metrics: " + server.url() + "/metrics");
            scheduler.await();
        } catch (InterruptedException e) {
            err.println("Stopped.");
        }
    }

    private StatusServer serve(SchedulerService scheduler) {
        try {
            return new StatusServer(
                    httpHost, httpPort == null ? USUAL_HTTP_PORT : httpPort, request -> answer(request, scheduler));
        } catch (ServiceException e) {
            if (httpPort != null) {
                throw e;
            }
            return new StatusServer(httpHost, 0, request -> answer(request, scheduler));
        }
    }

    private static Answer answer(URI request, SchedulerService scheduler) {
        return switch (request.getPath()) {
            case "/health/live" -> scheduler.isAlive() ? Answer.text(200, "live") : Answer.text(503, "stopped");
            case "/health/ready" -> scheduler.isReady() ? Answer.text(200, "ready") : Answer.text(503, "not ready");
            case "/metrics" -> Answer.metrics(scheduler.metrics());
            default -> Answer.text(404, "The routes are /health/live, /health/ready and /metrics.");
        };
    }
}
