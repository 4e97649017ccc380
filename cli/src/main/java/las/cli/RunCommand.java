package las.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import las.cli.dev.DevCluster;
import las.cli.run.Parts;
import las.cli.run.UsualStep;
import las.cli.status.StatusPage;
import las.core.BadInputException;
import las.schemas.Cluster;
import las.schemas.StatusServer;
import las.stream.roster.ClusterSettings;
import las.stream.service.SchedulerService;
import org.apache.kafka.common.errors.InterruptException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Runs a whole pipeline in one process. Its parts stop in the order that work flows: the sources, so that the broker has all
 * they read; the actuator, which leaves its target safe; the scheduler; and last the embedded broker.
 */
@Command(
        name = "run",
        modelTransformer = RunHelp.class,
        customSynopsis = "las run [OPTIONS] [LOG...] [-- PROGRAM [ARGUMENT...]]",
        description = {
            "Run sources, the scheduler and an actuator in one process, with a live page.",
            "It starts its own broker unless --bootstrap-server names one. With no --step, it picks one for the deadline.",
            "",
            "  las run access.log --deadline 5m",
            "  las run --watch kafka --group billing --deadline 1m --actuate http --capacity 50 --replicas 0..20",
            ""
        })
final class RunCommand implements Runnable {
    private static final int TICK_MILLIS = 50;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "LOG", description = "Logs to follow, as `las tail` does; - is standard input.")
    private List<String> arguments = new ArrayList<>();

    @Mixin
    private SchedulerOptions scheduling;

    @Mixin
    private RunSources sources;

    @Mixin
    private RunActuator actuator;

    @Mixin
    private PageOption pageOption;

    @Mixin
    private SchedulerRoutes routes;

    @Mixin
    private DevOptions embedded;

    @Mixin
    private ClusterOptions connection;

    @Override
    public void run() {
        Given given = new Given(spec);
        boolean ownBroker = !given.has("--bootstrap-server");
        checkCluster(given, ownBroker);
        pickStep(given, Optional.empty());
        List<String> words = spec.commandLine().getParseResult().originalArgs();
        int logs = arguments.size() - (words.contains("--") ? words.size() - words.indexOf("--") - 1 : 0);
        sources.check(arguments.subList(0, logs), scheduling.time(), connection.cluster());
        Shutdown.hold(spec);
        try {
            actuator.open(
                    arguments.subList(logs, arguments.size()),
                    sources,
                    scheduling.hardware(),
                    scheduling.time().step(),
                    routes.host());
            var unused = checkScheduler();
            if (ownBroker) {
                runEmbedded(given);
            } else {
                runOn(connection.cluster(), given, "");
            }
        } catch (InterruptException e) {
            // A signal came while a part was still connecting.
        } finally {
            actuator.close();
        }
        err().println("Stopped.");
    }

    private void checkCluster(Given given, boolean ownBroker) {
        if (!ownBroker) {
            given.refuse(Given.namesOf(DevOptions.class), "the embedded broker, which --bootstrap-server turns off");
        } else if (given.has("--schema-registry-url")) {
            throw new BadInputException("--schema-registry-url names a registry, and nothing names a broker. Add"
                    + " --bootstrap-server, or leave both out for the embedded ones.");
        } else if (given.has("--data-dir")) {
            given.suggest("--state-dir", embedded.dataDir().resolve("state"));
            sources.keepPositionsIn(embedded.dataDir().resolve("tail"));
        }
    }

    private void pickStep(Given given, Optional<Duration> earlier) {
        for (String speed : List.of("--capacity", "--max-speed")) {
            if (!given.has("--step") && given.<String>value(speed).orElse("").endsWith("/step")) {
                throw new BadInputException(speed + " counts per step. Give --step too, or a unit of time.");
            }
        }
        given.suggest("--step", UsualStep.of(given.<Duration>value("--deadline").orElseThrow(), earlier));
    }

    private SchedulerOptions.Checked checkScheduler() {
        return scheduling.check(actuator.served(scheduling.hardware()));
    }

    private void runEmbedded(Given given) {
        err().println("Starting a Kafka broker and a schema registry, with their data in " + embedded.dataDir() + ".");
        try (DevCluster dev = embedded.start()) {
            String usual = connection.addresses();
            given.suggest("--bootstrap-server", dev.bootstrapServer());
            given.suggest("--schema-registry-url", dev.registryUrl());
            String reach = connection.addresses().equals(usual) ? "" : connection.addresses();
            runOn(connection.cluster(), given, reach);
        }
    }

    /** {@code reach} holds the options that other commands need and the user cannot know. */
    private void runOn(Cluster cluster, Given given, String reach) {
        if (!given.has("--step")) {
            pickStep(
                    given, ClusterSettings.readWithInstances(cluster).settings().step());
        }
        SchedulerOptions.Checked checked = checkScheduler();
        Parts reading = new Parts();
        Parts acting = new Parts();
        try (StatusPage page = pageOption.serve(cluster);
                SchedulerService scheduler = checked.start(cluster);
                StatusServer server = routes.serve(scheduler)) {
            try {
                scheduling.announce(checked, err());
                acting.start("the scheduler", Duration.ZERO, stop -> {
                    if (!stop.getAsBoolean()) {
                        scheduler.await();
                    }
                });
                actuator.start(acting, cluster);
                sources.start(reading, scheduling.time(), cluster, err());
                List<Runnable> checks = List.of(reading::check, acting::check);
                await(checks, () -> scheduler.isReady() && reading.haveStarted() && acting.haveStarted());
                err().println("Health and metrics: " + server.url() + "/metrics");
                if (!reach.isEmpty()) {
                    err().println("Other commands reach this broker with " + reach);
                }
                err().println("Ready. See " + page.url() + " or `las status`. Ctrl-C stops.");
                sources.teach(reading, scheduling.time(), cluster, err());
                await(checks, () -> false);
            } catch (InterruptedException e) {
                // The signal to stop.
            } finally {
                reading.stop();
                acting.stop();
                actuator.close();
            }
        }
        reading.check();
        acting.check();
    }

    private static void await(List<Runnable> checks, BooleanSupplier done) throws InterruptedException {
        do {
            Thread.sleep(TICK_MILLIS);
            checks.forEach(Runnable::run);
        } while (!done.getAsBoolean());
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
