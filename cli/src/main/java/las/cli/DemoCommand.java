package las.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import las.backtest.study.MadeUpFleet;
import las.backtest.study.Results;
import las.backtest.study.Run;
import las.backtest.study.Study;
import las.cli.dev.DevCluster;
import las.core.internal.hardware.Pool;
import las.schemas.Cluster;
import las.schemas.Topics;
import las.traces.CheckIns;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description = "Run the whole pipeline on an embedded broker, and report. Leaves nothing behind.")
final class DemoCommand implements Callable<Integer> {
    private static final int GENERATED_DAYS = 6;
    private static final int GENERATED_ROWS = 60_000;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "Logs or tables (default: generated check-ins).")
    private List<String> files = new ArrayList<>();

    @Mixin
    private StudyOptions options;

    @Mixin
    private LiveDemoOption live;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (live.isChosen()) {
            return live.run(options.report().json());
        }
        PrintWriter err = spec.commandLine().getErr();
        // Files are read before the hold, since an interrupt does not end a wait for standard input.
        Optional<Study> given =
                files.isEmpty() ? Optional.empty() : Optional.of(options.study(StudyOptions.title(files), files, err));
        Study study;
        Map<String, Map<String, Run>> runs = new HashMap<>();
        Shutdown.hold(spec);
        try (Scratch scratch = Scratch.create()) {
            study = given.isPresent() ? given.get() : generate(scratch.path(), err);
            if (study.hardware().orElse(null) instanceof Pool) {
                err.println(
                        "A pool must answer each command, which a replay cannot, so this is simulated with no Kafka.\n");
                options.report()
                        .write(study, Results.Recorded.NONE, spec.commandLine().getOut());
                return ExitCode.OK;
            }
            List<RoundTrip> trips = study.policies().stream()
                    .map(policy -> new RoundTrip(study, policy))
                    .toList();
            err.println("Starting a Kafka broker and a schema registry...");
            try (DevCluster dev = new DevCluster(scratch.path().resolve("cluster"), 0, 0)) {
                for (RoundTrip trip : trips) {
                    Cluster cluster = new Cluster(
                            dev.bootstrapServer(), dev.registryUrl(), new Topics(trip.policy()), Map.of(), Map.of());
                    runs.put(trip.policy(), trip.run(cluster, scratch.path().resolve("state"), err));
                }
            }
        }
        err.println(
                "The schedule of " + String.join(", ", study.policies()) + " was read back from the speed topic.\n");
        options.report()
                .write(
                        study,
                        (policy, key) -> Optional.ofNullable(runs.get(policy)).map(byKey -> byKey.get(key)),
                        spec.commandLine().getOut());
        return ExitCode.OK;
    }

    private Study generate(Path directory, PrintWriter err) throws IOException {
        Path file = directory.resolve("generated-check-ins.txt");
        try (Writer out = Files.newBufferedWriter(file)) {
            CheckIns.write(out, GENERATED_ROWS, GENERATED_DAYS, 1);
        }
        Study study =
                options.study("generated check-ins", List.of(file.toString()), new PrintWriter(Writer.nullWriter()));
        err.println("No file was given, so the input is " + GENERATED_DAYS
                + " days of generated check-ins in BrightKite's format. They are not real data.");
        // JSON is for programs, which must not be handed made-up hardware that they did not ask for.
        boolean inModel =
                study.hardware().isEmpty() && Double.isInfinite(study.model().maxSpeed());
        return inModel && !options.report().json() ? study.on(MadeUpFleet.sizedFor(study)) : study;
    }
}
