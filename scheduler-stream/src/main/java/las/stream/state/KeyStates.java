package las.stream.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.Prediction;
import las.core.Settings;
import las.core.internal.feedback.Measurement;
import las.core.internal.hardware.Hardware;
import las.core.internal.hardware.Pool;
import las.stream.clock.KeyClock;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.monitoring.Warnings;
import las.stream.output.Rejected;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The state of every key and replay in one partition, and the queue of those with closed steps still to schedule.
 *
 * <p>States live on the heap, and {@link #save} must run before each commit. If a transaction aborts, Kafka Streams starts
 * the task afresh and the states are read from the store again.
 */
public final class KeyStates {
    // Bounds on one turn, which keep a transaction far from its time-out.
    private static final int STEPS_PER_RECORD = 1_000;
    private static final long TURN_NANOS = 200_000_000;
    private static final long ALL_TURNS_NANOS = 1_000_000_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Shared shared;
    private final Timing timing;
    private final long turnNanos;

    /** While it holds, steps close but none is scheduled. */
    private final BooleanSupplier held;

    private final Consumer<SpeedCommand> commands;
    private final Map<String, KeyState> live = new HashMap<>();
    private final Map<String, Map<Long, KeyState>> replays = new HashMap<>();
    private final Set<KeyState> due = new LinkedHashSet<>();
    private final List<KeyState> unsaved = new ArrayList<>();

    /** States that were stored under another step and hold no work. Their pages are removed bit by bit. */
    private final Set<StateId> leftovers = new LinkedHashSet<>();

    /** The first step that the wall clock has not closed. */
    private long openStep = KeyClock.NONE;

    private long readUpToMillis;

    /** What the states of all keys have in common. */
    public record Shared(
            Settings settings, Timing timing, Optional<Hardware> hardware, Metrics metrics, Warnings warnings) {
        /** No replicas follow a replay. */
        @Nullable
        Pool pool(StateId id) {
            return id.isLive() && hardware.orElse(null) instanceof Pool pool ? pool : null;
        }
    }

    public KeyStates(
            KeyValueStore<Bytes, byte[]> store,
            Shared shared,
            int partitions,
            BooleanSupplier held,
            Consumer<SpeedCommand> commands) {
        this.store = store;
        this.shared = shared;
        timing = shared.timing();
        // One thread may run every partition in one transaction.
        turnNanos = Math.min(TURN_NANOS, ALL_TURNS_NANOS / partitions);
        this.held = held;
        this.commands = commands;
        PageStore.forEach(
                store,
                (id, pages) -> KeyState.restore(id, shared, new PageStore(store, id), pages)
                        .ifPresentOrElse(this::add, () -> leftovers.add(id)));
        all().filter(KeyState::isDue).forEach(due::add);
    }

    /** Returns whether the arrival was late. */
    public boolean arrive(String key, Arrival arrival, long nowMillis) throws Rejected {
        KeyState state = stateOf(new StateId(key, arrival.replay()), nowMillis);
        if (arrival.replay() == StateId.LIVE) {
            state.closeBefore(openStep);
        }
        try {
            return state.arrive(arrival, nowMillis);
        } finally {
            advance(state);
        }
    }

    public void report(String key, Measurement report, long sentMillis, long nowMillis) {
        KeyState state = stateOf(new StateId(key, StateId.LIVE), nowMillis);
        state.closeBefore(openStep);
        state.report(report, Math.max(openStep, timing.openAt(sentMillis)));
        advance(state);
    }

    /** Counts a prediction that a replay announced, and that was rejected. */
    public void skipPrediction(StateId id, long nowMillis) {
        if (!id.isLive()) {
            KeyState state = stateOf(id, nowMillis);
            state.countPrediction();
            advance(state);
        }
    }

    /** A prediction that names no replay goes to all of the key's replays too. */
    public void predict(StateId id, Prediction prediction, long nowMillis) throws Rejected {
        KeyState own = stateOf(id, nowMillis);
        List<KeyState> addressed = new ArrayList<>(List.of(own));
        if (id.isReplay()) {
            own.countPrediction();
        } else {
            replays.getOrDefault(id.key(), Map.of()).values().stream()
                    .filter(state -> state.id.isReplay())
                    .forEach(addressed::add);
        }
        if (!id.isLive()) {
            own.touch(nowMillis);
        }
        for (KeyState state : addressed) {
            try {
                state.predict(prediction);
            } finally {
                advance(state);
            }
        }
    }

    /** Moves the wall clock of the live states. All input sent before {@code millis} must have been read. */
    public void closeUpTo(long millis) {
        if (timing.openAt(millis) > openStep) {
            openStep = timing.openAt(millis);
            live.values().forEach(state -> state.closeBefore(openStep));
            all().filter(state -> state.isDue() || state.hasExpired(millis)).forEach(due::add);
            readUpToMillis = millis;
        }
    }

    /** Schedules closed steps for a bounded time. */
    public void catchUp() {
        if (held.getAsBoolean()) {
            return;
        }
        long started = System.nanoTime();
        while (!leftovers.isEmpty() && System.nanoTime() - started < turnNanos) {
            new PageStore(store, takeFirst(leftovers)).clear();
        }
        while (!due.isEmpty() && System.nanoTime() - started < turnNanos) {
            KeyState state = takeFirst(due);
            if (state.hasExpired(readUpToMillis)) {
                state.expire(readUpToMillis);
            }
            advance(state);
            // Saving here puts its time inside the bound, and lets the broker work alongside.
            save();
        }
    }

    /** Writes every state that has changed. */
    public void save() {
        unsaved.forEach(KeyState::save);
        unsaved.clear();
    }

    public void close() {
        all().forEach(state -> state.releaseMetrics());
    }

    private void advance(KeyState state) {
        for (int steps = 0; steps < STEPS_PER_RECORD && state.isDue() && !held.getAsBoolean(); steps++) {
            SpeedCommand command = state.scheduleNext();
            commands.accept(command);
            state.publishMetrics(command);
        }
        if (state.isOver()) {
            remove(state);
            return;
        }
        if (state.markUnsaved()) {
            unsaved.add(state);
        }
        if (state.isDue()) {
            due.add(state);
        } else if (!state.isRunning()) {
            state.releaseMetrics();
        }
    }

    private KeyState stateOf(StateId id, long nowMillis) {
        KeyState state = find(id);
        if (state == null) {
            PageStore own = new PageStore(store, id);
            if (leftovers.remove(id)) {
                own.clear();
            }
            state = new KeyState(id, shared, own, nowMillis);
            for (long source : id.isReplay() ? List.of(StateId.HISTORY, StateId.LIVE) : List.<Long>of()) {
                KeyState holder = find(new StateId(id.key(), source));
                if (holder != null) {
                    state.sharePredictionsOf(holder);
                }
            }
            add(state);
        }
        return state;
    }

    private @Nullable KeyState find(StateId id) {
        return id.isLive()
                ? live.get(id.key())
                : replays.getOrDefault(id.key(), Map.of()).get(id.replay());
    }

    private Stream<KeyState> all() {
        return Stream.concat(
                live.values().stream(), replays.values().stream().flatMap(ofKey -> ofKey.values().stream()));
    }

    private void add(KeyState state) {
        if (state.id.isLive()) {
            live.put(state.id.key(), state);
        } else {
            replays.computeIfAbsent(state.id.key(), unused -> new HashMap<>(2)).put(state.id.replay(), state);
        }
    }

    private void remove(KeyState state) {
        if (state.id.isLive()) {
            live.remove(state.id.key());
        } else {
            replays.computeIfPresent(state.id.key(), (key, ofKey) -> {
                ofKey.remove(state.id.replay());
                return ofKey.isEmpty() ? null : ofKey;
            });
        }
        due.remove(state);
        state.releaseMetrics();
        state.erase();
    }

    private static <T> T takeFirst(Set<T> queue) {
        Iterator<T> all = queue.iterator();
        T first = all.next();
        all.remove();
        return first;
    }
}
