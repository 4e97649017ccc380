package las.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into an interrupt of the command's thread, and holds the JVM until the command has cleaned
 * up. Open it before the resources that it protects, so that it closes last.
 */
final class Shutdown implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread hook;
    private volatile boolean requested;

    Shutdown() {
        this(Duration.ZERO);
    }

    /** Gives the command {@code notice} to stop by itself, on seeing {@link #requested()}, before it is interrupted. */
    Shutdown(Duration notice) {
        Thread command = Thread.currentThread();
        hook = new Thread(() -> stop(command, notice), "las-shutdown");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Blocks until this thread is interrupted, and clears the interrupt so that clean-up can wait for things. */
    void await() {
        try {
            finished.await();
        } catch (InterruptedException e) {
            // The interrupt is the signal that we were waiting for.
        }
    }

    boolean requested() {
        return requested;
    }

    private void stop(Thread command, Duration notice) {
        requested = true;
        try {
            if (!finished.await(notice.toMillis(), TimeUnit.MILLISECONDS)) {
                command.interrupt();
            }
            if (!finished.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                System.err.println("las: clean-up did not finish in " + PATIENCE.toSeconds() + " s; stopping anyway.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        finished.countDown();
        if (!requested) {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException e) {
                // A signal came just now; the hook finds the command finished.
            }
        }
    }
}
