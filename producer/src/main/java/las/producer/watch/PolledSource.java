package las.producer.watch;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import las.core.BadInputException;
import las.producer.Problems;

/** A source that has to be asked for its measurements. */
public interface PolledSource {
    /**
     * Asks once, and tells {@code reporter} what is new.
     *
     * @throws Unmeasured when asking again may help
     * @throws BadInputException when the source refuses the question
     */
    void poll(Reporter reporter) throws Unmeasured, InterruptedException;

    /**
     * Polls at each multiple of {@code interval} until {@code stop} holds. A refusal is an error only until the source
     * has answered once, since from then on it is the source that has changed, and it may change back.
     */
    default void follow(Reporter reporter, Duration interval, Problems problems, BooleanSupplier stop)
            throws InterruptedException {
        String subject = "source";
        for (boolean answered = false; !stop.getAsBoolean(); pause(interval.toMillis(), stop)) {
            try {
                poll(reporter);
                answered = true;
                problems.solved(subject, "The source answers again.");
            } catch (Unmeasured | BadInputException e) {
                if (!answered && e instanceof BadInputException refusal) {
                    throw refusal;
                }
                problems.tell(subject, e.getMessage() + " Meanwhile no report and no heartbeat is sent.");
            }
            reporter.flush();
        }
    }

    private static void pause(long intervalMillis, BooleanSupplier stop) throws InterruptedException {
        long slice = 100;
        long left = intervalMillis - System.currentTimeMillis() % intervalMillis;
        for (; left > 0 && !stop.getAsBoolean(); left -= slice) {
            Thread.sleep(Math.min(left, slice));
        }
    }
}
