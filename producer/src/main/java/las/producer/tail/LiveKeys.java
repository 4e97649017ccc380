package las.producer.tail;

import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import las.producer.Heartbeats;
import las.producer.KeyFlood;
import las.producer.OnExit;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a followed log, each of which gets heartbeats whether or not it has requests.
 *
 * <p>A key is stored before its first heartbeat is sent, so the next run can take up every promise of this one. A key from
 * {@code --key-field} is let go, with an ending heartbeat, after a day without requests or when there are too many.
 *
 * <p>A field such as the path gives a flood of keys that come once, and beating for them would keep them all alive. So a
 * key is <i>unproven</i> until it has a request a minute after its first. While there are over {@link KeyFlood#MANY} such
 * keys, no new one gets heartbeats, and those that have them are let go after a quiet minute.
 */
final class LiveKeys {
    static final Duration LET_GO_AFTER = Duration.ofDays(1);
    static final int MAX_KEYS = 100_000;

    static final Duration PROVEN_AFTER = Duration.ofMinutes(1);

    private static final int SWEEP_MILLIS = 250;

    /** Three times the long-run rate of heartbeats. It spreads out those of keys that came all at once. */
    private static final int BEATS_PER_SWEEP = 750;

    private static final Duration STORE_EVERY = Duration.ofHours(1);
    private static final Duration STORE_SOON = Duration.ofMinutes(1);

    private final Heartbeats heartbeats;
    private final InstantSource clock;
    private final @Nullable String fixedKey;
    private @Nullable KeyFile file;

    /** The time of each key's last request. The longest quiet comes first. */
    private final Map<String, Long> activeAt = new LinkedHashMap<>();

    /** The time of each unproven key's first request, oldest first. */
    private final Map<String, Long> unproven = new LinkedHashMap<>();

    private final KeyFlood flood;
    private boolean letGoOfSome;
    private long sweptAtMillis;
    private long storedAtMillis;
    private int appended;

    /** {@code fixedKey} is null when the keys come from the log. */
    LiveKeys(Heartbeats heartbeats, InstantSource clock, @Nullable String fixedKey, Consumer<String> notes) {
        flood = new KeyFlood(notes, "Give --key-field a field with few values, such as host, or leave it out.");
        this.heartbeats = heartbeats;
        this.clock = clock;
        this.fixedKey = fixedKey;
        storedAtMillis = clock.millis();
        if (fixedKey != null) {
            activeAt.put(fixedKey, clock.millis());
        }
    }

    /** Takes up the keys in {@code own} and in the files of {@code others}, and keeps the first up to date from now on. */
    void resume(KeyFile own, List<KeyFile> others) throws IOException {
        List<KeyFile.Stored> runs = new ArrayList<>(List.of(own.load()));
        for (KeyFile other : others) {
            runs.add(other.load());
        }
        for (KeyFile.Stored earlier : runs) {
            // With a fixed key, this run will see no request of any other, so those count as long quiet.
            earlier.keys().forEach((key, millis) -> activeAt.putIfAbsent(key, fixedKey == null ? millis : 0));
            if (!earlier.source().isEmpty() && !earlier.source().equals(heartbeats.source())) {
                heartbeats.takeOver(earlier.source(), earlier.keys().keySet(), lease());
            }
        }
        own.replace(heartbeats.source(), activeAt);
        file = own;
        flood.count(activeAt.size());
    }

    /** Sends and empties {@code batch}. */
    void send(Batch batch) throws IOException {
        long now = clock.millis();
        Map<String, Long> added = new LinkedHashMap<>();
        for (String key : batch.keys()) {
            boolean known = activeAt.remove(key) != null;
            Long first = known ? unproven.get(key) : unproven.computeIfAbsent(key, unused -> now);
            boolean proven = first == null || now - first >= PROVEN_AFTER.toMillis();
            if (proven) {
                unproven.remove(key);
            }
            if (known || proven || !isFlooded()) {
                activeAt.put(key, now);
                if (!known) {
                    added.put(key, now);
                }
            }
        }
        flood.count(Math.max(activeAt.size(), unproven.size()));
        for (Iterator<String> keys = unproven.keySet().iterator(); unproven.size() > MAX_KEYS; keys.remove()) {
            String oldest = keys.next();
            if (activeAt.remove(oldest) != null) {
                letGo(oldest);
            }
        }
        if (file != null && !added.isEmpty()) {
            file.append(added);
            appended += added.size();
        }
        Duration lease = lease();
        batch.drain((key, arrival) -> heartbeats.send(key, arrival, activeAt.containsKey(key) ? lease : null));
        for (Iterator<String> keys = activeAt.keySet().iterator(); activeAt.size() > MAX_KEYS; keys.remove()) {
            letGo(keys.next());
        }
    }

    /** Sends the heartbeats that are due, and lets go of the keys that have long been quiet. */
    void beat() {
        long now = clock.millis();
        if (Math.abs(now - sweptAtMillis) < SWEEP_MILLIS) {
            return;
        }
        sweptAtMillis = now;
        for (Iterator<Long> first = unproven.values().iterator();
                first.hasNext() && now - first.next() > LET_GO_AFTER.toMillis(); ) {
            first.remove();
        }
        Duration lease = lease();
        Iterator<Map.Entry<String, Long>> keys = activeAt.entrySet().iterator();
        for (int sent = 0; keys.hasNext() && sent < BEATS_PER_SWEEP; ) {
            Map.Entry<String, Long> key = keys.next();
            Duration patience = isFlooded() && unproven.containsKey(key.getKey()) ? PROVEN_AFTER : LET_GO_AFTER;
            if (now - key.getValue() > patience.toMillis() && !key.getKey().equals(fixedKey)) {
                letGo(key.getKey());
                keys.remove();
                sent++;
            } else if (heartbeats.beat(key.getKey(), lease)) {
                sent++;
            }
        }
    }

    private boolean isFlooded() {
        return unproven.size() > KeyFlood.MANY;
    }

    private void letGo(String key) {
        heartbeats.end(key);
        letGoOfSome = true;
    }

    /** Now and then rewrites the file without the keys that were let go. Their ends must be acknowledged by now. */
    void tidy() throws IOException {
        Duration every = letGoOfSome ? STORE_SOON : STORE_EVERY;
        if (appended > MAX_KEYS || clock.millis() - storedAtMillis > every.toMillis()) {
            store();
        }
    }

    /** Ends the run as {@code choice} says. Keys that were ended are not left for the next run. */
    void finish(OnExit choice, Consumer<String> notes) throws IOException {
        if (choice == OnExit.DRAIN) {
            // Some keys of the earlier run may not have had their turn yet.
            activeAt.keySet().forEach(key -> heartbeats.beat(key, lease()));
        }
        if (heartbeats.finish(choice, notes)) {
            activeAt.clear();
        }
        store();
    }

    private void store() throws IOException {
        if (file != null) {
            file.replace(heartbeats.source(), activeAt);
        }
        storedAtMillis = clock.millis();
        appended = 0;
        letGoOfSome = false;
    }

    private Duration lease() {
        return Heartbeats.leaseFor(activeAt.size());
    }
}
