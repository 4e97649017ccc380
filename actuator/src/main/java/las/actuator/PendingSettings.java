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
 * <p>A change of level comes before a setting that repeats one. Within each kind, the key whose work needs the most speed
 * is first, and then the oldest. So keys with no work come last, and a flood of small keys does not hold up a large one.
 */
final class PendingSettings {
    /** A level that drops counts for this share of its need, since only one that rises can miss a deadline by waiting. */
    private static final double DROP_WEIGHT = 0.1;

    private record Entry(Setting setting, boolean repeats, double weight, long turn) {}

    private record Failed(Setting setting, Instant retryAt) {}

    private final NavigableSet<Entry> queue = new TreeSet<>(Comparator.comparing(Entry::repeats)
            .thenComparingDouble(entry -> -entry.weight())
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
        boolean drops = applied != null && setting.level() < applied;
        enqueue(setting, applied != null && applied == setting.level(), drops ? DROP_WEIGHT * need : need);
    }

    /** Takes the most urgent setting that may be tried now. */
    Optional<Setting> take(Instant now) {
        while (!failed.isEmpty()
                && !now.isBefore(failed.values().iterator().next().retryAt())) {
            Setting setting = failed.values().iterator().next().setting();
            failed.remove(setting.key());
            // It takes its turn, so that keys that always fail cannot hold up the others.
            enqueue(setting, false, 0);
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

    private void enqueue(Setting setting, boolean repeats, double weight) {
        Entry earlier = queued.get(setting.key());
        if (earlier != null) {
            queue.remove(earlier);
        }
        Entry entry = new Entry(setting, repeats, weight, earlier == null ? turns++ : earlier.turn());
        queued.put(setting.key(), entry);
        queue.add(entry);
    }
}
