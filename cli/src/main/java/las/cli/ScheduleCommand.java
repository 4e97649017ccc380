package las.cli;

import java.io.PrintWriter;
import las.schemas.StatusServer;
import las.stream.service.SchedulerService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "schedule",
        description = "Run the scheduler: arrivals, predictions and queue reports in, speed commands out.")
final class ScheduleCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private SchedulerOptions options;

    @Mixin
    private SchedulerRoutes routes;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        SchedulerOptions.Checked checked = options.check();
        PrintWriter err = spec.commandLine().getErr();
        Shutdown.hold(spec);
        try (SchedulerService scheduler = checked.start(cluster.cluster());
                StatusServer server = routes.serve(scheduler)) {
            options.announce(checked, err);
            err.println("Health and metrics: " + server.url() + "/metrics");
            scheduler.await();
        } catch (InterruptedException e) {
            err.println("Stopped.");
        }
    }
}
