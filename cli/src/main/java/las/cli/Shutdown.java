package las.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Turns Ctrl-C and SIGTERM into an interrupt of the command's thread, and holds the JVM until the run is over.
 *
 * <p>A command with something to clean up calls {@link #hold} before it opens that. It has no way to let the JVM go: the
 * hold lasts until {@link Main} has printed any error and flushed its output. A command that never calls it ends at once
 * on a signal, which suits one that only computes or that waits for standard input.
 */
final class Shutdown {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final CountDownLatch finished = new CountDownLatch(1);
    private @Nullable Thread hook;
    private volatile boolean requested;

    private Shutdown() {}

    /** From now on, a signal interrupts this thread and waits for the end of the run that {@code command} is part of. */
    static Shutdown hold(CommandSpec command) {
        return hold(command, Duration.ZERO);
    }

    /** Gives the command {@code notice} to stop by itself, on seeing {@link #requested()}, before it is interrupted. */
    static Shutdown hold(CommandSpec command, Duration notice) {
        Shutdown shutdown = ((Main) command.root().userObject()).scope.shutdown;
        if (shutdown.hook == null) {
            Thread thread = Thread.currentThread();
            shutdown.hook = new Thread(() -> shutdown.stop(thread, notice), "las-shutdown");
            Runtime.getRuntime().addShutdownHook(shutdown.hook);
        }
        return shutdown;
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

    /** One run of {@code las}, from its parsing to its last byte of output. Closing it lets the JVM go. */
    static final class Scope implements AutoCloseable {
        private final Shutdown shutdown = new Shutdown();

        @Override
        public void close() {
            shutdown.finished.countDown();
            if (shutdown.hook != null) {
                try {
                    Runtime.getRuntime().removeShutdownHook(shutdown.hook);
                } catch (IllegalStateException e) {
                    // A signal has come, and the hook finds the run finished.
                }
            }
        }
    }
}
