package las.core;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** Everything that decides a schedule, apart from the work and the predictions. Immutable, and checked when built. */
public final class Settings {
    /** The longest deadline, in steps. Time and state per step grow with it. */
    public static final int MAX_DEADLINE_STEPS = 20_000;

    /** Keeps (work per step)^α inside a double for any real amount of work. */
    private static final double MAX_ALPHA = 20;

    private final Duration step;
    private final Duration deadline;
    private final PolicyKind policy;
    private final double alpha;
    private final double epsilon;
    private final OptionalDouble maxRegret;
    private final double maxSpeed;
    private final double efficientSpeed;
    private final boolean seasonal;
    private final ZoneId zone;
    private final int splitK;
    private final OptionalInt splitOffset;
    private final double shiftTolerance;
    private final double shiftSlack;
    private final long stepMillis;
    private final int deadlineSteps;

    private Settings(Builder builder) {
        step = builder.step;
        deadline = builder.deadline;
        policy = builder.policy;
        alpha = builder.alpha;
        epsilon = builder.epsilon;
        maxRegret = builder.maxRegret;
        maxSpeed = builder.maxSpeed;
        efficientSpeed = builder.efficientSpeed;
        seasonal = builder.seasonal;
        zone = builder.zone;
        splitK = builder.splitK;
        splitOffset = builder.splitOffset;
        shiftTolerance = builder.shiftTolerance;
        shiftSlack = builder.shiftSlack;
        stepMillis = checkStep(step).toMillis();
        deadlineSteps = checkDeadline();
        checkNumbers();
    }

    /** A builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        Builder builder = new Builder();
        builder.step = step;
        builder.deadline = deadline;
        builder.policy = policy;
        builder.alpha = alpha;
        builder.epsilon = epsilon;
        builder.maxRegret = maxRegret;
        builder.maxSpeed = maxSpeed;
        builder.efficientSpeed = efficientSpeed;
        builder.seasonal = seasonal;
        builder.zone = zone;
        builder.splitK = splitK;
        builder.splitOffset = splitOffset;
        builder.shiftTolerance = shiftTolerance;
        builder.shiftSlack = shiftSlack;
        return builder;
    }

    /** Returns {@code step} if it can be the length of a step. Whole seconds let producers add up each second. */
    public static Duration checkStep(Duration step) {
        require(
                step.toSeconds() >= 1
                        && step.equals(Duration.ofSeconds(step.toSeconds()))
                        && step.compareTo(Duration.ofDays(1)) <= 0,
                "--step is " + Durations.format(step) + ". Give whole seconds, from 1s to 1d.");
        return step;
    }

    private int checkDeadline() {
        long steps = deadline.toMillis() / stepMillis;
        String stated = "--deadline " + Durations.format(deadline);
        require(
                steps >= 1 && step.multipliedBy(steps).equals(deadline),
                stated + " is not a positive multiple of --step " + Durations.format(step) + ". Try "
                        + Durations.format(step.multipliedBy(Math.max(0, steps) + 1)) + ".");
        require(
                steps <= MAX_DEADLINE_STEPS,
                stated + " spans " + steps + " steps, and the limit is " + MAX_DEADLINE_STEPS
                        + ". Use a longer --step or a shorter --deadline.");
        return (int) steps;
    }

    private void checkNumbers() {
        require(
                alpha > 1 && alpha <= MAX_ALPHA,
                "--alpha is " + alpha + ". Give a number above 1, where even speeds save energy, and at most 20.");
        require(epsilon > 0 && epsilon <= 1e6, "--epsilon is " + epsilon + ". Give a number above 0, up to 1000000.");
        double regret = maxRegret.orElse(0);
        require(
                regret >= 0 && regret <= 1e6,
                "--max-regret is " + regret + ". Give a number from 0 to 1000000, such as 0.25 for 25% above oa.");
        require(maxSpeed > 0, "--max-speed is " + maxSpeed + ". Give a speed above 0, or leave it out.");
        require(
                efficientSpeed >= 0 && Double.isFinite(efficientSpeed),
                "the efficient speed is " + efficientSpeed + ". Give a speed of 0 or more.");
        int mostK = Prediction.MAX_STEPS / (2 * deadlineSteps);
        require(
                splitK >= 1 && (policy != PolicyKind.SPLIT || splitK <= mostK),
                "--split-k is " + splitK + ". With this deadline, give a whole number from 1 to " + mostK + ".");
        int offset = splitOffset.orElse(0);
        require(
                offset >= 0 && offset < splitK,
                "--split-offset is " + offset + ". Give 0 to " + (splitK - 1) + ", which is --split-k less one.");
        require(
                shiftTolerance >= 0 && shiftTolerance < 0.5 && 2 * shiftSteps() < deadlineSteps,
                "--shift-tolerance is " + shiftTolerance + ". Give a share of the deadline from 0 to below 0.5.");
        require(
                shiftTolerance == 0 || shiftSteps() >= 1,
                "--shift-tolerance " + shiftTolerance + " of a deadline of " + deadlineSteps
                        + " steps is less than one step. Raise it, or use a shorter --step.");
        require(shiftSlack >= 0 && shiftSlack <= 100, "--shift-slack is " + shiftSlack + ". Give 0 to 100.");
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new BadInputException(message);
        }
    }

    /** The length of a step: whole seconds, at most a day. */
    public Duration step() {
        return step;
    }

    /** How long work may wait: a multiple of the step. */
    public Duration deadline() {
        return deadline;
    }

    public PolicyKind policy() {
        return policy;
    }

    /** The paper's α: power grows as speed to this exponent. */
    public double alpha() {
        return alpha;
    }

    /** The paper's ε: the share of energy given up, under a perfect forecast, for safety under a wrong one. */
    public double epsilon() {
        return epsilon;
    }

    /**
     * γ: {@code adaptive} uses at most 1 + γ times the energy of {@code oa}, in the paper's model. When absent it is 0.25,
     * and 25 for a key that has had a {@link Prediction}.
     */
    public OptionalDouble maxRegret() {
        return maxRegret;
    }

    /** The speed limit in work per second; infinite when there is none. */
    public double maxSpeed() {
        return maxSpeed;
    }

    /**
     * The speed at which the hardware does the most work for its energy, in work per second; 0 in the paper's model.
     * {@code adaptive} runs no slower while work waits.
     */
    public double efficientSpeed() {
        return efficientSpeed;
    }

    /** Whether the built-in forecaster covers the steps that no prediction does. */
    public boolean seasonal() {
        return seasonal;
    }

    /** The zone whose days and weeks are the seasons. */
    public ZoneId zone() {
        return zone;
    }

    /** The paper's k: {@code split} plans intervals of 2k deadlines. */
    public int splitK() {
        return splitK;
    }

    /** The paper's x, from 0 to k − 1. When absent it is drawn from the key. */
    public OptionalInt splitOffset() {
        return splitOffset;
    }

    /** The paper's η: how early or late a forecast may be, as a share of the deadline. 0 turns Noise-Robust off. */
    public double shiftTolerance() {
        return shiftTolerance;
    }

    /** The paper's ζ: the share by which Noise-Robust lets a step exceed its forecast. */
    public double shiftSlack() {
        return shiftSlack;
    }

    /** The paper's D: the work of step i is done by commands i to i + D − 1. */
    public int deadlineSteps() {
        return deadlineSteps;
    }

    /** Throws {@link BadInputException} unless the policy can honour a deadline of {@code steps} on one arrival. */
    public void checkOwnDeadline(int steps) {
        if (steps != deadlineSteps && (!policy.honoursOwnDeadlines() || shiftSteps() > 0)) {
            throw new BadInputException(policy.id() + (shiftSteps() > 0 ? " with --shift-tolerance" : "")
                    + " cannot honour a deadline of " + Durations.format(step.multipliedBy(steps))
                    + ", only --deadline "
                    + Durations.format(deadline) + ". Use adaptive, oa, qoa, avr or asap, without --shift-tolerance.");
        }
    }

    /** The step that holds {@code time}, counted from the Unix epoch. */
    public long stepOf(Instant time) {
        return Math.floorDiv(time.toEpochMilli(), stepMillis);
    }

    public Instant startOf(long step) {
        return Instant.ofEpochMilli(step * stepMillis);
    }

    /** The paper's ηD, rounded down to whole steps. The margin keeps 0.29 × 100 from rounding to 28. */
    public int shiftSteps() {
        return (int) (shiftTolerance * deadlineSteps + 1e-9);
    }

    /** Collects settings; each method sets the value that {@link Settings} documents under the same name. */
    public static final class Builder {
        private Duration step = Duration.ofMinutes(10);
        private Duration deadline = Duration.ofMinutes(200);
        private PolicyKind policy = PolicyKind.ADAPTIVE;
        private double alpha = 3;
        private double epsilon = 0.2;
        private OptionalDouble maxRegret = OptionalDouble.empty();
        private double maxSpeed = Double.POSITIVE_INFINITY;
        private double efficientSpeed = 0;
        private boolean seasonal = true;
        private ZoneId zone = ZoneOffset.UTC;
        private int splitK = 3;
        private OptionalInt splitOffset = OptionalInt.empty();
        private double shiftTolerance = 0;
        private double shiftSlack = 0.1;

        private Builder() {}

        public Builder step(Duration step) {
            this.step = step;
            return this;
        }

        public Builder deadline(Duration deadline) {
            this.deadline = deadline;
            return this;
        }

        public Builder policy(PolicyKind policy) {
            this.policy = policy;
            return this;
        }

        public Builder alpha(double alpha) {
            this.alpha = alpha;
            return this;
        }

        public Builder epsilon(double epsilon) {
            this.epsilon = epsilon;
            return this;
        }

        public Builder maxRegret(double maxRegret) {
            this.maxRegret = OptionalDouble.of(maxRegret);
            return this;
        }

        public Builder maxSpeed(double maxSpeed) {
            this.maxSpeed = maxSpeed;
            return this;
        }

        public Builder efficientSpeed(double efficientSpeed) {
            this.efficientSpeed = efficientSpeed;
            return this;
        }

        public Builder seasonal(boolean seasonal) {
            this.seasonal = seasonal;
            return this;
        }

        public Builder zone(ZoneId zone) {
            this.zone = zone;
            return this;
        }

        public Builder splitK(int splitK) {
            this.splitK = splitK;
            return this;
        }

        public Builder splitOffset(int splitOffset) {
            this.splitOffset = OptionalInt.of(splitOffset);
            return this;
        }

        public Builder shiftTolerance(double shiftTolerance) {
            this.shiftTolerance = shiftTolerance;
            return this;
        }

        public Builder shiftSlack(double shiftSlack) {
            this.shiftSlack = shiftSlack;
            return this;
        }

        /** Checks the settings, and throws {@link BadInputException} for the first that is wrong. */
        public Settings build() {
            return new Settings(this);
        }
    }
}
