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
    SAME,

    /** As the arrivals of a replay need, which the scheduler adds up. */
    SAME_OR_A_PART;

    /** The input, and the options that it was read with. */
    record Read(Trace trace, TimeOptions time) {}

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
            return new Read(early == null ? input.apply(time) : early, time);
        }
        Duration step = settings.step().get();
        if (early != null) {
            check(time.step(), step);
            return new Read(early, time);
        }
        err.println("Using the scheduler's --step " + Durations.format(step) + ".");
        TimeOptions taken = time.withStep(step);
        return new Read(input.apply(taken), taken);
    }

    private void check(Duration given, Duration schedulers) {
        boolean divides = schedulers.toMillis() % given.toMillis() == 0;
        if (this == SAME ? !given.equals(schedulers) : !divides) {
            throw new BadInputException("--step is " + Durations.format(given) + " and the scheduler's is "
                    + Durations.format(schedulers) + ", so it would reject "
                    + (this == SAME ? "the forecast" : "the replay") + ". Leave out --step to take the scheduler's.");
        }
    }
}
