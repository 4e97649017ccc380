package las.schemas;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The tries to get one schema from the registry. A try starts only when a record asks for it, so an id that nothing waits
 * for costs nothing. Safe for several threads.
 */
final class SchemaLookup<R> {
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long LONGEST_PAUSE_MILLIS = 4_000;

    /** A first try that takes longer than this counts as a fault. */
    private static final Duration SLOW = Duration.ofSeconds(2);

    /** "No such schema" also holds for a record that is read this much later. After that, the id may have come into use. */
    private static final Duration VERDICT_LASTS = Duration.ofSeconds(1);

    final String schema;

    private final SchemaLookups shared;
    private boolean running;

    /** When the running try started, or else when the last one ended. */
    private long sinceMillis;

    private long pauseMillis;
    private @Nullable R result;

    // The registry's last word that it has no usable schema of this id, and when that came.
    private @Nullable String verdict;
    private long verdictMillis;

    /** Why the last try got no answer. */
    private @Nullable String failure;

    private boolean refused;

    SchemaLookup(String schema, SchemaLookups shared) {
        this.schema = schema;
        this.shared = shared;
    }

    /**
     * What {@code load} gave on a thread of the look-ups. Throws {@link SchemaAwaited} while there is no answer, and a
     * {@link SerializationException} if that is what {@code load} threw.
     *
     * @param readMillis when the record was first read
     */
    synchronized R get(Supplier<R> load, long readMillis) {
        if (!isAnswered(readMillis) && isDue()) {
            running = true;
            sinceMillis = shared.millis();
            shared.start(() -> attempt(load), failure != null);
        }
        if (!isAnswered(readMillis) && running && failure == null) {
            awaitBriefly();
        }
        if (result != null) {
            return result;
        }
        throw isAnswered(readMillis) ? new SerializationException(verdict) : new SchemaAwaited(this);
    }

    private boolean isAnswered(long readMillis) {
        return result != null || (verdict != null && readMillis <= verdictMillis + VERDICT_LASTS.toMillis());
    }

    private void awaitBriefly() {
        long started = System.nanoTime();
        long allowed = shared.mayWaitNanos();
        try {
            for (long left = allowed; running && left > 0; left = allowed - (System.nanoTime() - started)) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } finally {
            shared.waited(System.nanoTime() - started);
        }
    }

    private void attempt(Supplier<R> load) {
        try {
            answered(load.get(), null);
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            if (e instanceof SerializationException && !Codec.isOutage(e)) {
                answered(null, String.valueOf(e.getMessage()));
            } else {
                failed(e);
            }
        }
    }

    private synchronized void answered(@Nullable R loaded, @Nullable String lack) {
        result = loaded;
        if (loaded != null) {
            shared.gotSchema();
        }
        verdict = lack;
        verdictMillis = shared.millis();
        failure = null;
        refused = false;
        ended(0);
    }

    synchronized void failed(Throwable cause) {
        result = null;
        verdict = null;
        failure = shared.explain(cause);
        refused = cause instanceof AuthorizationException;
        ended(Math.max(FIRST_PAUSE_MILLIS, Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS)));
    }

    private void ended(long pause) {
        running = false;
        sinceMillis = shared.millis();
        pauseMillis = pause;
        notifyAll();
    }

    synchronized boolean isRunning() {
        return running;
    }

    /** A clock that is set back ends the pause too. */
    synchronized boolean isDue() {
        return !running && Math.abs(shared.millis() - sinceMillis) >= pauseMillis;
    }

    synchronized boolean isFault() {
        return failure != null || (running && shared.millis() - sinceMillis > SLOW.toMillis());
    }

    synchronized boolean isRefusal() {
        return refused;
    }

    synchronized String cause() {
        return failure != null ? failure : "the schema registry has not answered yet. Check its health";
    }
}
