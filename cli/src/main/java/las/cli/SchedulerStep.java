package las.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Function;
import las.core.BadInputException;
import las.core.Durations;
import las.schemas.Cluster;
import las.schemas.ServiceException;
import las.stream.roster.ClusterSettings;
import las.traces.Trace;

/** Reads the input of a command whose records the scheduler would reject if they had another step than its own. */
enum SchedulerStep {
    /** As a forecast needs. */
    SAME("the forecast"),

    /** The same again, as a lesson needs. */
    OF_A_LESSON("the lesson"),

    /** As the arrivals of a replay need, which the scheduler adds up. */
    SAME_OR_A_PART("the replay");

    private final String records;

    SchedulerStep(String records) {
        this.records = records;
    }

    /** The input, the options that it was read with, and the scheduler's settings. */
    record Read(Trace trace, TimeOptions time, ClusterSettings settings) {}

    /** With no {@code --step} it takes the scheduler's, and a wrong one is refused. It says on {@code err} what it took. */
    Read read(TimeOptions time, Function<TimeOptions, Trace> input, Cluster cluster, PrintWriter err) {
        // A fault of the input is reported before one of the broker.
        Trace early = time.hasStep() ? input.apply(time) : null;
        ClusterSettings settings;
        try {
            settings = ClusterSettings.read(cluster);
        } catch (ServiceException e) {
            if (early == null) {
                var unused = input.apply(time);
            }
            throw e;
        }
        if (settings.step().isEmpty()) {
            err.println("Assuming that the scheduler has --step " + Durations.format(time.step()) + ", since "
                    + settings.whyUnknown() + ". If it has another, it may reject these records.");
            return new Read(early == null ? input.apply(time) : early, time, settings);
        }
        Duration step = settings.step().get();
        if (early != null) {
            check(time.step(), step);
            return new Read(early, time, settings);
        }
        err.println("Using the scheduler's --step " + Durations.format(step) + ".");
        TimeOptions taken = time.withStep(step);
        return new Read(input.apply(taken), taken, settings);
    }

    private void check(Duration given, Duration schedulers) {
        boolean divides = schedulers.toMillis() % given.toMillis() == 0;
        if (this == SAME_OR_A_PART ? !divides : !given.equals(schedulers)) {
            throw new BadInputException("--step is " + Durations.format(given) + " and the scheduler's is "
                    + Durations.format(schedulers) + ", so it would reject "
                    + records + ". Leave out --step to take the scheduler's.");
        }
    }
}
