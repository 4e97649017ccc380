package las.stream.state;

import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.stream.output.Rejected;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Which states one partition has: it finds them on the heap or in the store, makes new ones and removes those that end. */
final class StateTable {
    private final KeyValueStore<Bytes, byte[]> store;
    private final KeyStates.Shared shared;
    private final PartitionPage partition;
    private final OwnSettings ownSettings;
    private final Consumer<KeyState> restored;
    private final StoredStates stored;
    private final Map<String, KeyState> live = new HashMap<>();
    private final Map<String, Map<Long, KeyState>> replays = new HashMap<>();

    /** States that were stored under another step and hold no work. Their pages are removed bit by bit. */
    private final Set<StateId> leftovers = new LinkedHashSet<>();

    /** {@code restored} is told of each state that comes from the store. Nothing does before {@link #open}. */
    StateTable(
            KeyValueStore<Bytes, byte[]> store,
            KeyStates.Shared shared,
            PartitionPage partition,
            OwnSettings ownSettings,
            Lessons lessons,
            Consumer<KeyState> restored) {
        this.store = store;
        this.shared = shared;
        this.partition = partition;
        this.ownSettings = ownSettings;
        this.restored = restored;
        stored = new StoredStates(store, (id, pages) -> {
            if (Lessons.isLesson(id)) {
                lessons.restore(id, pages);
            } else if (onHeap(id) == null) {
                restore(id, pages);
            }
        });
    }

    /**
     * Reads live states while there is time. All are read if one may not fit the settings, since it must be refused before
     * anything is committed under them.
     */
    void open(KeyStates.Place place, BooleanSupplier hasTime) {
        stored.readOthers();
        stored.readLive(() -> !partition.vouchesForStates() || hasTime.getAsBoolean());
        if (!partition.vouchesForStates()) {
            partition.addLiveKeys(live.size() - partition.liveKeys());
        }
        if (!partition.wasStored()) {
            all().mapToLong(KeyState::lastInputMillis)
                    .max()
                    .ifPresent(last -> partition.startFrom(place.log(), place.partition(), last));
        }
        shared.limit().add(partition.liveKeys());
    }

    private void restore(StateId id, Map<Long, byte[]> pages) {
        KeyState state = KeyState.restore(id, shared, ownSettings, new PageStore(store, id), pages)
                .orElse(null);
        if (state == null) {
            leftovers.add(id);
        } else {
            add(state);
            restored.accept(state);
        }
    }

    /** Reads at least one more state, so that reading ends however little time there is. */
    void readOn(BooleanSupplier hasTime) {
        stored.readLive(hasTime);
    }

    void removeLeftovers(BooleanSupplier hasTime) {
        for (Iterator<StateId> all = leftovers.iterator(); all.hasNext() && hasTime.getAsBoolean(); all.remove()) {
            new PageStore(store, all.next()).clear();
        }
    }

    /** Whether the store holds nothing that is still to be read or removed. */
    boolean isSettled() {
        return stored.isRead() && leftovers.isEmpty();
    }

    /** The state, which is made if there is none. */
    KeyState stateOf(StateId id, long nowMillis) throws Rejected {
        KeyState state = find(id);
        return state == null ? create(id, nowMillis) : state;
    }

    private KeyState create(StateId id, long nowMillis) throws Rejected {
        if (id.isLive()) {
            shared.limit().admit(id.key());
            partition.addLiveKeys(1);
        }
        PageStore own = new PageStore(store, id);
        if (leftovers.remove(id)) {
            own.clear();
        }
        KeyState state = new KeyState(id, shared, ownSettings.at(id, Long.MAX_VALUE), own, nowMillis);
        for (long source : id.isReplay() ? List.of(StateId.HISTORY, StateId.LIVE) : List.<Long>of()) {
            KeyState holder = find(new StateId(id.key(), source));
            if (holder != null) {
                state.sharePredictionsOf(holder);
            }
        }
        add(state);
        return state;
    }

    @Nullable
    KeyState find(StateId id) {
        KeyState state = onHeap(id);
        if (state == null) {
            stored.readNow(id);
            return onHeap(id);
        }
        return state;
    }

    /** The state, if it is on the heap. */
    private @Nullable KeyState onHeap(StateId id) {
        return id.isLive()
                ? live.get(id.key())
                : replays.getOrDefault(id.key(), Map.of()).get(id.replay());
    }

    /** The live states that are on the heap. */
    Collection<KeyState> live() {
        return live.values();
    }

    /** All of the key's states but the live one. */
    List<KeyState> othersOf(String key) {
        return List.copyOf(replays.getOrDefault(key, Map.of()).values());
    }

    Stream<KeyState> others() {
        return replays.values().stream().flatMap(ofKey -> ofKey.values().stream());
    }

    private Stream<KeyState> all() {
        return Stream.concat(live.values().stream(), others());
    }

    private void add(KeyState state) {
        if (state.id.isLive()) {
            live.put(state.id.key(), state);
        } else {
            replays.computeIfAbsent(state.id.key(), unused -> new HashMap<>(2)).put(state.id.replay(), state);
        }
    }

    void remove(KeyState state) {
        if (state.id.isLive()) {
            live.remove(state.id.key());
            shared.limit().add(-1);
            partition.addLiveKeys(-1);
        } else {
            replays.computeIfPresent(state.id.key(), (key, ofKey) -> {
                ofKey.remove(state.id.replay());
                return ofKey.isEmpty() ? null : ofKey;
            });
        }
        state.releaseMetrics();
        state.erase();
    }

    void close() {
        all().forEach(KeyState::releaseMetrics);
        shared.limit().add(-partition.liveKeys());
    }
}
