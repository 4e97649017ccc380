package las.producer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import las.avro.Heartbeat;
import las.avro.JobArrival;
import las.core.Durations;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * One source's promises to be heard from again, for each of its keys.
 *
 * <p>A <i>lease</i> is the time within which a heartbeat promises the next. It is renewed about six times before it would
 * run out, so a pause or a few slow sends do not pass for silence.
 */
public final class Heartbeats {
    public static final Duration USUAL_LEASE = Duration.ofSeconds(6);
    public static final Duration LONGEST_LEASE = Duration.ofDays(1);

    /** A little under a sixth, so that a source that looks once a second renews the usual lease each time. */
    private static final double RENEW_AFTER = 0.15;

    private static final int KEYS_ON_USUAL_LEASE = 1000;
    private static final Duration LAST_WORD = Duration.ofSeconds(5);

    private record Promise(long sentMillis, long leaseMillis) {}

    private final String source;
    private final Sink sink;
    private final InstantSource clock;
    private final Map<String, Promise> promises = new HashMap<>();

    public Heartbeats(String source, Sink sink, InstantSource clock) {
        this.source = source;
        this.sink = sink;
        this.clock = clock;
    }

    public String source() {
        return source;
    }

    /** The lease at which this many keys need about 1,000 heartbeats a second at most. */
    public static Duration leaseFor(int keys) {
        return USUAL_LEASE.multipliedBy(Math.max(keys, KEYS_ON_USUAL_LEASE)).dividedBy(KEYS_ON_USUAL_LEASE);
    }

    /** The same for a source that can beat only once each {@code interval}. */
    public static Duration leaseFor(int keys, Duration interval) {
        return Collections.max(List.of(leaseFor(keys), interval.multipliedBy(3)));
    }

    /** Sends {@code arrival}, and puts a heartbeat on it if one is due. With no {@code lease} it promises nothing. */
    public void send(String key, JobArrival arrival, @Nullable Duration lease) {
        arrival.setHeartbeat(lease == null ? null : renew(key, lease));
        sink.send(key, arrival);
    }

    /** Sends a heartbeat on an arrival of no work, if one is due. Returns whether it was. */
    public boolean beat(String key, Duration lease) {
        Heartbeat heartbeat = renew(key, lease);
        if (heartbeat != null) {
            sendAlone(key, heartbeat);
        }
        return heartbeat != null;
    }

    /** Says that this source ends on purpose for {@code key}. */
    public void end(String key) {
        promises.remove(key);
        sendAlone(key, new Heartbeat(source, 0L));
    }

    /** Takes over {@code keys} from an earlier run that had another name, which is ended for them. */
    public void takeOver(String earlierSource, Collection<String> keys, Duration lease) {
        for (String key : keys) {
            beat(key, lease);
            sendAlone(key, new Heartbeat(earlierSource, 0L));
        }
        sink.flush();
    }

    /** Drops {@code key} without a word, so that it stays silent. */
    public void forget(String key) {
        promises.remove(key);
    }

    /** Ends every key on purpose, or leaves them all to fall silent, and says which. Returns whether they were ended. */
    public boolean finish(OnExit choice, Consumer<String> notes) {
        if (promises.isEmpty()) {
            notes.accept("Stopped. No key expects a heartbeat from this run.");
            return choice == OnExit.DRAIN;
        }
        String keys = keys();
        String fallback = fallback();
        if (choice == OnExit.FALLBACK) {
            promises.clear();
            notes.accept("Stopped: " + fallback + " To end on purpose, use --on-exit drain.");
            return false;
        }
        List.copyOf(promises.keySet()).forEach(this::end);
        boolean ended = sink.flush(LAST_WORD);
        notes.accept(
                ended
                        ? "Stopped on purpose: the work of " + keys + " drains, with no fallback."
                        : "Stopped, but the broker did not answer in time to be told so: " + fallback);
        return ended;
    }

    /** Says what becomes of the keys of a run that failed. After {@link #finish} there are none. */
    public void abandon(Consumer<String> notes) {
        if (!promises.isEmpty()) {
            notes.accept("Stopping: " + fallback());
        }
    }

    private String keys() {
        return promises.size() == 1
                ? Unreadable.quote(promises.keySet().iterator().next())
                : promises.size() + " keys";
    }

    private String fallback() {
        long lease =
                promises.values().stream().mapToLong(Promise::leaseMillis).max().orElse(0);
        return "the actuators of " + keys() + " go to their fallback once no heartbeat has come for "
                + Durations.format(Duration.ofSeconds((lease + 999) / 1000)) + ", until a source is back.";
    }

    private @Nullable Heartbeat renew(String key, Duration lease) {
        long now = clock.millis();
        long millis = Math.min(lease.toMillis(), LONGEST_LEASE.toMillis());
        Promise last = promises.get(key);
        if (last != null
                && now >= last.sentMillis()
                && now - last.sentMillis() < RENEW_AFTER * Math.min(millis, last.leaseMillis())) {
            return null;
        }
        promises.put(key, new Promise(now, millis));
        return new Heartbeat(source, millis);
    }

    private void sendAlone(String key, Heartbeat heartbeat) {
        sink.send(key, new JobArrival(Instant.ofEpochMilli(clock.millis()), 0.0, null, null, heartbeat));
    }
}
