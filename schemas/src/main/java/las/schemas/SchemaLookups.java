package las.schemas;

import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * The threads on which a reader's {@link PromptDecoder}s ask the registry, and the time that they may spend waiting for
 * them. That time is shared, so that many unknown ids hold a reader up no longer than one. The threads end when they are
 * idle, so there is nothing to close. Internal.
 */
public final class SchemaLookups {
    private static final int THREADS = 4;
    private static final Duration IDLE = Duration.ofSeconds(10);

    /** Until a first schema has come there is nothing else to read, and a new connection takes longer. */
    private static final Duration FIRST_WAIT = Duration.ofSeconds(2);

    private static final Duration USUAL_WAIT = Duration.ofMillis(400);

    /** A reader earns a second of waiting in this many. */
    private static final int SECONDS_TO_EARN_ONE = 20;

    private final Executor firstTries;

    /** Apart from the first tries, so that ids which keep failing do not hold up a new one. */
    private final Executor laterTries;

    private final InstantSource clock;
    private final Function<Throwable, String> explain;
    private long mostNanos = FIRST_WAIT.toNanos();
    private long creditNanos = mostNanos;
    private long creditedAt = System.nanoTime();

    public SchemaLookups(Cluster cluster) {
        this(threads(), threads(), InstantSource.system(), cluster::explain);
    }

    /** {@code explain} puts a failure into words that hold no secret. */
    public SchemaLookups(
            Executor firstTries, Executor laterTries, InstantSource clock, Function<Throwable, String> explain) {
        this.firstTries = firstTries;
        this.laterTries = laterTries;
        this.clock = clock;
        this.explain = explain;
    }

    private static Executor threads() {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                THREADS, THREADS, IDLE.toSeconds(), TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                    Thread thread = new Thread(task, "las-schemas");
                    thread.setDaemon(true);
                    return thread;
                });
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }

    void start(Runnable attempt, boolean hasFailed) {
        (hasFailed ? laterTries : firstTries).execute(attempt);
    }

    long millis() {
        return clock.millis();
    }

    String explain(Throwable failure) {
        return explain.apply(failure);
    }

    /** Less than half of the usual wait is none, or a registry that hangs would cost each record a little. */
    synchronized long mayWaitNanos() {
        long now = System.nanoTime();
        creditNanos = Math.min(mostNanos, creditNanos + (now - creditedAt) / SECONDS_TO_EARN_ONE);
        creditedAt = now;
        return creditNanos < USUAL_WAIT.toNanos() / 2 ? 0 : creditNanos;
    }

    synchronized void waited(long nanos) {
        creditNanos = Math.max(0, creditNanos - nanos);
    }

    synchronized void gotSchema() {
        mostNanos = USUAL_WAIT.toNanos();
    }
}
