package las.cli.live;

import java.time.Duration;
import java.util.Random;
import java.util.stream.LongStream;
import las.core.Settings;
import las.stream.clock.Timing;

/**
 * The traffic and the workers of a live demo.
 *
 * @param traffic how long records keep coming
 * @param startup how long a new worker takes before it joins its group. The scheduler is told so.
 * @param patience how long after the last record's promise the demo waits for the pool with feedback to finish
 */
public record Scenario(Duration traffic, Duration deadline, Duration startup, Duration patience) {
    public static final Scenario USUAL =
            new Scenario(Duration.ofSeconds(36), Duration.ofSeconds(10), Duration.ofSeconds(2), Duration.ofSeconds(15));

    /** The records a second that the actuator takes one worker to do. */
    static final double STATED_SPEED = 10;

    static final double REAL_SPEED = 7.5;
    static final int MAX_WORKERS = 20;

    /** A group shares out whole partitions, so it takes many to load each worker about equally. */
    static final int PARTITIONS = 60;

    private static final Duration STEP = Duration.ofSeconds(1);

    /** Records a second, in each sixth of the traffic. */
    private static final double[] RATES = {25, 25, 75, 15, 60, 20};

    Settings settings() {
        return Settings.builder().step(STEP).deadline(deadline).build();
    }

    Timing timing() {
        return new Timing(STEP, Timing.defaults(STEP).grace(), Timing.DEFAULT_IDLE_TIMEOUT, startup);
    }

    /** The longest that a record may wait. */
    Duration promise() {
        return deadline.plus(STEP).plus(timing().grace());
    }

    /** When each record comes, in milliseconds from the start. It is a Poisson process, and the same in every run. */
    long[] arrivals() {
        Random random = new Random(1);
        LongStream.Builder times = LongStream.builder();
        double span = (double) traffic.toMillis();
        for (double at = 0; at < span; ) {
            times.add((long) at);
            at -= 1000 * Math.log(1 - random.nextDouble()) / RATES[(int) (RATES.length * at / span)];
        }
        return times.build().toArray();
    }
}
