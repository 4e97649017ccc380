package las.cli;

import java.time.Duration;

/** A kind of {@code watch} whose options have been checked. It connects to nothing until it runs. */
interface Watch {
    /** How long a stop waits for a measurement that is under way, before it interrupts. */
    Duration LAST_MEASUREMENT = Duration.ofSeconds(2);

    void run(Watcher watcher);
}
