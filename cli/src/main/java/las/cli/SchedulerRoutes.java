package las.cli;

import java.net.URI;
import java.util.List;
import las.schemas.StatusServer;
import las.schemas.StatusServer.Answer;
import las.stream.service.SchedulerService;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a scheduler serves over HTTP, and the options that say where. */
final class SchedulerRoutes {
    private static final int USUAL_HTTP_PORT = 9464;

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

    StatusServer serve(SchedulerService scheduler) {
        return Port.givenOrUsual(
                httpPort,
                USUAL_HTTP_PORT,
                port -> new StatusServer(httpHost, port, request -> answer(request, scheduler)));
    }

    String host() {
        return httpHost;
    }

    private static Answer readiness(SchedulerService scheduler) {
        List<String> faults = scheduler.registryFaults();
        if (!faults.isEmpty()) {
            return Answer.text(503, "not ready\n" + String.join("\n", faults));
        }
        return scheduler.isReady() ? Answer.text(200, "ready") : Answer.text(503, "not ready");
    }

    private static Answer answer(URI request, SchedulerService scheduler) {
        return switch (request.getPath()) {
            case "/health/live" -> scheduler.isAlive() ? Answer.text(200, "live") : Answer.text(503, "stopped");
            case "/health/ready" -> readiness(scheduler);
            case "/metrics" -> Answer.metrics(scheduler.metrics());
            default -> Answer.text(404, "The routes are /health/live, /health/ready and /metrics.");
        };
    }
}
