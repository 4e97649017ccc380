package las.cli;

import java.time.Duration;
import las.core.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the scheduling model, shared by every command that runs a policy. */
final class ModelOptions {
    @Option(
            names = "--deadline",
            defaultValue = "200m",
            paramLabel = "DURATION",
            description = "How long work may wait: a multiple of the step (default: ${DEFAULT-VALUE}).")
    private Duration deadline;

    @Option(
            names = "--alpha",
            defaultValue = "3",
            paramLabel = "NUMBER",
            description = "Power grows as speed to this exponent; above 1 (default: ${DEFAULT-VALUE}).")
    private double alpha;

    @Option(
            names = "--epsilon",
            defaultValue = "0.2",
            paramLabel = "NUMBER",
            description = "Above 0. Smaller trusts the forecast more (default: ${DEFAULT-VALUE}).")
    private double epsilon;

    @Option(
            names = "--max-regret",
            paramLabel = "NUMBER",
            description = "adaptive uses at most this share more energy than oa would, unless there is a speed limit,"
                    + " hardware or a real queue (default: 0.25, and 25 for a key that has had a published forecast"
                    + " or has learnt from old logs).")
    private @Nullable Double maxRegret;

    @Option(
            names = "--max-speed",
            paramLabel = "SPEED",
            description = "No command exceeds this: work per second, or with a unit, as in 90/m or 900/step.")
    private @Nullable String maxSpeed;

    @Option(
            names = "--split-k",
            defaultValue = "3",
            paramLabel = "K",
            description = "split plans intervals of 2K deadlines (default: ${DEFAULT-VALUE}).")
    private int splitK;

    @Option(
            names = "--split-offset",
            paramLabel = "X",
            description = "Shifts split's intervals; 0 to K-1 (default: drawn from the key).")
    private @Nullable Integer splitOffset;

    @Option(
            names = "--shift-tolerance",
            defaultValue = "0",
            paramLabel = "NUMBER",
            description = "Tolerate a forecast that is early or late by this share of the deadline; below 0.5"
                    + " (default: ${DEFAULT-VALUE}, off).")
    private double shiftTolerance;

    @Option(
            names = "--shift-slack",
            defaultValue = "0.1",
            paramLabel = "NUMBER",
            description = "With --shift-tolerance, a step takes this share more than its forecast"
                    + " (default: ${DEFAULT-VALUE}).")
    private double shiftSlack;

    /** Everything but the policy and the forecast, which each command takes in its own way. */
    Settings.Builder settings(TimeOptions time) {
        Settings.Builder settings = Settings.builder()
                .step(time.step())
                .zone(time.zone())
                .deadline(deadline)
                .alpha(alpha)
                .epsilon(epsilon)
                .splitK(splitK)
                .shiftTolerance(shiftTolerance)
                .shiftSlack(shiftSlack);
        if (maxRegret != null) {
            settings.maxRegret(maxRegret);
        }
        if (splitOffset != null) {
            settings.splitOffset(splitOffset);
        }
        if (maxSpeed != null) {
            settings.maxSpeed(Speeds.workPerSecond("--max-speed", maxSpeed, time.step()));
        }
        return settings;
    }
}
