package las.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import las.actuator.CommandReader;
import las.avro.SpeedCommand;
import las.backtest.study.Run;
import las.backtest.study.Study;
import las.core.Job;
import las.core.Series;
import las.core.Settings;
import las.producer.Publisher;
import las.producer.Replay;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.stream.clock.Timing;
import las.stream.service.SchedulerService;

/** Sends a trace through Kafka and a scheduler, and reads each key's schedule back from the speed topic. */
final class RoundTrip {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final class Received {
        final long firstStep;
        final double[] work;
        int count;
        double missed;
        double backlog;

        Received(long firstStep, int steps) {
            this.firstStep = firstStep;
            work = new double[steps];
        }
    }

    private final Study study;
    private final Settings settings;
    private final Replay replay;
    private final Map<String, Received> keys = new HashMap<>();

    /** Refuses at once what the scheduler would refuse. */
    RoundTrip(Study study, String policy) {
        this.study = study;
        settings = study.settings(policy);
        replay = new Replay(study.trace(), study.forecast()::predictions, 1);
        for (String key : study.trace().keys()) {
            Series work = study.trace().work(key);
            long end = work.endStep() + settings.deadlineSteps() - 1;
            if (study.trace().hasOwnDeadlines()) {
                for (Job job : study.trace().jobs(key, settings.deadlineSteps())) {
                    settings.checkOwnDeadline(job.deadlineSteps());
                    end = Math.max(end, job.endStep());
                }
            }
            keys.put(key, new Received(work.firstStep(), (int) (end - work.firstStep())));
        }
    }

    String policy() {
        return settings.policy().id();
    }

    Map<String, Run> run(Cluster cluster, Path stateDir, PrintWriter err) throws InterruptedException {
        SchedulerService.Options options =
                new SchedulerService.Options(Timing.defaults(settings.step()), stateDir, OptionalInt.of(1), 0);
        try (SchedulerService scheduler = new SchedulerService(cluster, settings, options);
                Publisher publisher = new Publisher(cluster);
                CommandReader commands = new CommandReader(cluster, Set.of())) {
            try (Progress progress = new Progress(
                    err, "Replaying", study.trace().endStep() - study.trace().firstStep())) {
                replay.send(publisher, Double.POSITIVE_INFINITY, progress::reach);
            }
            long expected =
                    keys.values().stream().mapToLong(key -> key.work.length).sum();
            try (Progress progress = new Progress(err, "Reading the commands of " + policy(), expected)) {
                long heardAt = System.nanoTime();
                for (long received = 0; received < expected; progress.reach(received)) {
                    scheduler.check();
                    for (SpeedCommand command : commands.poll()) {
                        accept(command);
                        received++;
                        heardAt = System.nanoTime();
                    }
                    if (System.nanoTime() - heardAt > PATIENCE.toNanos()) {
                        throw new ServiceException("the scheduler sent " + received + " of " + expected
                                + " commands and fell silent. Set LAS_DEBUG=1 to see why.");
                    }
                }
            }
        }
        Map<String, Run> runs = new HashMap<>();
        keys.forEach((key, got) -> runs.put(key, new Run(Series.of(got.firstStep, got.work), got.missed, got.backlog)));
        return runs;
    }

    private void accept(SpeedCommand command) {
        Received got = keys.get(command.getKey());
        if (got == null || got.count == got.work.length || command.getStep() != got.firstStep + got.count) {
            throw new ServiceException(
                    "the speed topic holds a command out of turn: " + command + ". This is a bug in las.");
        }
        got.work[got.count++] = command.getWork();
        got.missed += command.getMissedWork();
        got.backlog = command.getBacklog();
    }
}
