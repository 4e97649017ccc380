package las.cli.live;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import las.schemas.ServiceException;
import org.jspecify.annotations.Nullable;

/** Threads that would each be a process outside a demo. Closing interrupts them and waits for their end. */
final class Tasks implements AutoCloseable {
    private static final Duration LAST_WAIT = Duration.ofSeconds(10);

    interface Task {
        void run() throws InterruptedException;
    }

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    void start(Task task) {
        threads.execute(() -> {
            try {
                task.run();
            } catch (InterruptedException | RuntimeException e) {
                fail(e);
            }
        });
    }

    void fail(Exception cause) {
        failure.compareAndSet(null, cause);
    }

    /** Throws if a task has failed. */
    void check() {
        Exception first = failure.get();
        if (first != null) {
            throw new ServiceException(
                    "a part of the demo failed: " + first + ". Set LAS_DEBUG=1 to see where.", first);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
        boolean interrupted = Thread.interrupted();
        try {
            if (!threads.awaitTermination(LAST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                throw new ServiceException("a part of the demo did not stop. Set LAS_DEBUG=1 to see why.");
            }
        } catch (InterruptedException e) {
            interrupted = true;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
