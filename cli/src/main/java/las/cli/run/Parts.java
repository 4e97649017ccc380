package las.cli.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import las.schemas.ServiceException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Parts that run side by side and stop together. The first failure of any is kept, to be thrown as it is. */
public final class Parts {
    /** How long a part may take to end once it is interrupted. */
    private static final Duration LAST_WAIT = Duration.ofSeconds(8);

    public interface Part {
        /** Runs until {@code stop} holds, it is interrupted, or its input ends. It has started once it asks {@code stop}. */
        void run(BooleanSupplier stop) throws InterruptedException;
    }

    private final class Running {
        final Thread thread;
        final Duration notice;
        volatile boolean started;

        Running(String name, Duration notice, Part part) {
            this.notice = notice;
            thread = new Thread(() -> run(part), name);
            thread.setDaemon(true);
        }

        private void run(Part part) {
            try {
                part.run(() -> {
                    started = true;
                    return stopping;
                });
                started = true;
            } catch (InterruptedException | InterruptException e) {
                // Only a stop interrupts a part.
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        }
    }

    private final List<Running> running = new ArrayList<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean stopping;

    /** At a stop, the part has {@code notice} to end by itself before it is interrupted. */
    public void start(String name, Duration notice, Part part) {
        Running one = new Running(name, notice, part);
        running.add(one);
        one.thread.start();
    }

    /** Starts a task that ends by itself, and that a stop does not wait for. Only a failure before the stop counts. */
    public void startAside(String name, Part task) {
        new Running(name, Duration.ZERO, stop -> {
                    try {
                        task.run(stop);
                    } catch (RuntimeException e) {
                        if (!stopping) {
                            throw e;
                        }
                    }
                })
                .thread.start();
    }

    public boolean haveStarted() {
        return running.stream().allMatch(one -> one.started);
    }

    /** Throws what made a part fail, if anything has. */
    public void check() {
        Throwable first = failure.get();
        if (first instanceof RuntimeException exception) {
            throw exception;
        }
        if (first instanceof Error error) {
            throw error;
        }
    }

    /** Waits for the end of every part. It clears this thread's interrupt, which is usually what asked for the stop. */
    public void stop() {
        Thread.interrupted();
        stopping = true;
        long asked = System.nanoTime();
        for (Running one : running) {
            join(one, asked + one.notice.toNanos());
            one.thread.interrupt();
        }
        long interrupted = System.nanoTime();
        for (Running one : running) {
            join(one, interrupted + LAST_WAIT.toNanos());
            if (one.thread.isAlive()) {
                failure.compareAndSet(
                        null,
                        new ServiceException(one.thread.getName() + " did not stop in time. Check what it left."));
            }
        }
    }

    private static void join(Running one, long untilNanos) {
        while (one.thread.isAlive() && untilNanos - System.nanoTime() > 0) {
            try {
                one.thread.join(
                        1 + Duration.ofNanos(untilNanos - System.nanoTime()).toMillis());
            } catch (InterruptedException e) {
                // A signal that comes during a stop asks for nothing more.
            }
        }
    }
}
