package las.actuator;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * The latest setting of each key that the target has not taken yet, in the order in which a slow target should take them.
 *
 * <p>First come the keys that have work and need a higher level, the fastest first, since only those can miss a deadline
 * by waiting. Then come other changes, and last the settings that repeat a level. Within each of those, the oldest is first.
 */
final class PendingSettings {
    private enum Urgency {
        RISE,
        CHANGE,
        REPEAT
    }

    private record Entry(Setting setting, Urgency urgency, double need, long turn) {}

    private record Failed(Setting setting, Instant retryAt) {}

    private final NavigableSet<Entry> queue = new TreeSet<>(Comparator.comparing(Entry::urgency)
            .thenComparingDouble(entry -> -entry.need())
            .thenComparingLong(Entry::turn));
    private final Map<String, Entry> queued = new HashMap<>();

    /** In the order in which they failed. */
    private final Map<String, Failed> failed = new LinkedHashMap<>();

    private final Map<String, Double> appliedLevels = new HashMap<>();
    private long turns;

    /** Replaces the key's earlier setting, and keeps its turn. {@code need} is the speed that its work was last given. */
    void add(Setting setting, double need) {
        if (failed.computeIfPresent(setting.key(), (key, last) -> new Failed(setting, last.retryAt())) != null) {
            return;
        }
        Double applied = appliedLevels.get(setting.key());
        if (applied != null && applied == setting.level()) {
            enqueue(setting, Urgency.REPEAT, 0);
        } else if (need > 0 && (applied == null || setting.level() > applied)) {
            enqueue(setting, Urgency.RISE, need);
        } else {
            enqueue(setting, Urgency.CHANGE, 0);
        }
    }

    /** Takes the most urgent setting that may be tried now. */
    Optional<Setting> take(Instant now) {
        while (!failed.isEmpty()
                && !now.isBefore(failed.values().iterator().next().retryAt())) {
            Setting setting = failed.values().iterator().next().setting();
            failed.remove(setting.key());
            // It takes its turn, so that keys that always fail cannot hold up the others.
            enqueue(setting, Urgency.CHANGE, 0);
        }
        Optional<Setting> first = Optional.ofNullable(queue.pollFirst()).map(Entry::setting);
        first.ifPresent(setting -> queued.remove(setting.key()));
        return first;
    }

    void applied(Setting setting) {
        appliedLevels.put(setting.key(), setting.level());
    }

    void failed(Setting setting, Instant retryAt) {
        appliedLevels.remove(setting.key());
        failed.put(setting.key(), new Failed(setting, retryAt));
    }

    /** Whether one waits for nothing but its turn. */
    boolean hasReady() {
        return !queue.isEmpty();
    }

    boolean isReady(String key) {
        return queued.containsKey(key);
    }

    boolean isEmpty() {
        return queue.isEmpty() && failed.isEmpty();
    }

    void forget(String key) {
        Optional.ofNullable(queued.remove(key)).ifPresent(queue::remove);
        failed.remove(key);
        appliedLevels.remove(key);
    }

    private void enqueue(Setting setting, Urgency urgency, double need) {
        Entry earlier = queued.get(setting.key());
        if (earlier != null) {
            queue.remove(earlier);
        }
        Entry entry = new Entry(setting, urgency, need, earlier == null ? turns++ : earlier.turn());
        queued.put(setting.key(), entry);
        queue.add(entry);
    }
}
