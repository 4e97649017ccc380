package las.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.Prediction;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * All lanes of one partition, and the queue of those with closed steps still to schedule.
 *
 * <p>Lanes live on the heap, and {@link #save} must run before each commit. If a transaction aborts, Kafka Streams starts
 * the task afresh and the lanes are read from the store again.
 */
final class Lanes {
    // Bounds on one turn, which keep a transaction far from its time-out.
    private static final int STEPS_PER_RECORD = 1_000;
    private static final long TURN_NANOS = 200_000_000;
    private static final long ALL_TURNS_NANOS = 1_000_000_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Settings settings;
    private final Timing timing;
    private final Metrics metrics;
    private final long turnNanos;

    /** While it holds, steps close but none is scheduled. */
    private final BooleanSupplier held;

    private final Consumer<SpeedCommand> commands;
    private final Map<String, Lane> live = new HashMap<>();
    private final Map<String, Map<Long, Lane>> replays = new HashMap<>();
    private final Set<Lane> due = new LinkedHashSet<>();
    private final List<Lane> unsaved = new ArrayList<>();

    /** Lanes that were stored under another step and hold no work. Their pages are removed bit by bit. */
    private final Set<LaneId> leftovers = new LinkedHashSet<>();

    /** The first step that the wall clock has not closed. */
    private long openStep = LaneClock.NONE;

    private long readUpToMillis;

    Lanes(
            KeyValueStore<Bytes, byte[]> store,
            SchedulerTopology parts,
            BooleanSupplier held,
            Consumer<SpeedCommand> commands) {
        this.store = store;
        settings = parts.settings();
        timing = parts.timing();
        metrics = parts.metrics();
        // One thread may run every partition in one transaction.
        turnNanos = Math.min(TURN_NANOS, ALL_TURNS_NANOS / parts.partitions());
        this.held = held;
        this.commands = commands;
        LaneStore.forEach(
                store,
                (id, pages) -> Lane.restore(id, settings, timing, new LaneStore(store, id), pages)
                        .ifPresentOrElse(this::add, () -> leftovers.add(id)));
        all().filter(Lane::isDue).forEach(due::add);
    }

    /** Returns whether the arrival was late. */
    boolean arrive(String key, Arrival arrival, long nowMillis) throws Rejected {
        Lane lane = lane(new LaneId(key, arrival.replay()), nowMillis);
        if (arrival.replay() == LaneId.LIVE) {
            lane.closeBefore(openStep);
        }
        try {
            return lane.arrive(arrival, nowMillis);
        } finally {
            advance(lane);
        }
    }

    /** Counts a prediction that a replay announced, and that was rejected. */
    void skipPrediction(LaneId id, long nowMillis) {
        if (!id.isLive()) {
            Lane lane = lane(id, nowMillis);
            lane.countPrediction();
            advance(lane);
        }
    }

    /** A prediction that names no replay goes to all of the key's replays too. */
    void predict(LaneId id, Prediction prediction, long nowMillis) throws Rejected {
        Lane own = lane(id, nowMillis);
        List<Lane> addressed = new ArrayList<>(List.of(own));
        if (id.isReplay()) {
            own.countPrediction();
        } else {
            replays.getOrDefault(id.key(), Map.of()).values().stream()
                    .filter(lane -> lane.id.isReplay())
                    .forEach(addressed::add);
        }
        if (!id.isLive()) {
            own.touch(nowMillis);
        }
        for (Lane lane : addressed) {
            try {
                lane.predict(prediction);
            } finally {
                advance(lane);
            }
        }
    }

    /** Moves the wall clock of the live lanes. All input sent before {@code millis} must have been read. */
    void closeUpTo(long millis) {
        if (timing.openAt(millis) > openStep) {
            openStep = timing.openAt(millis);
            live.values().forEach(lane -> lane.closeBefore(openStep));
            all().filter(lane -> lane.isDue() || lane.hasExpired(millis)).forEach(due::add);
            readUpToMillis = millis;
        }
    }

    /** Schedules closed steps for a bounded time.  */
    void catchUp() {
        if (held.getAsBoolean()) {
            return;
        }
        long started = System.nanoTime();
        while (!leftovers.isEmpty() && System.nanoTime() - started < turnNanos) {
            new LaneStore(store, takeFirst(leftovers)).clear();
        }
        while (!due.isEmpty() && System.nanoTime() - started < turnNanos) {
            Lane lane = takeFirst(due);
            if (lane.hasExpired(readUpToMillis)) {
                lane.expire(readUpToMillis);
            }
            advance(lane);
            // Saving here puts its time inside the bound, and lets the broker work alongside.
            save();
        }
    }

    /** Writes every lane that has changed. */
    void save() {
        unsaved.forEach(Lane::save);
        unsaved.clear();
    }

    void close() {
        all().forEach(lane -> lane.stopReporting(metrics));
    }

    private void advance(Lane lane) {
        for (int steps = 0; steps < STEPS_PER_RECORD && lane.isDue() && !held.getAsBoolean(); steps++) {
            SpeedCommand command = lane.scheduleNext();
            commands.accept(command);
            lane.report(command, metrics);
        }
        if (lane.isOver()) {
            remove(lane);
            return;
        }
        if (lane.markUnsaved()) {
            unsaved.add(lane);
        }
        if (lane.isDue()) {
            due.add(lane);
        } else if (!lane.isRunning()) {
            lane.stopReporting(metrics);
        }
    }

    private Lane lane(LaneId id, long nowMillis) {
        Lane lane = find(id);
        if (lane == null) {
            LaneStore own = new LaneStore(store, id);
            if (leftovers.remove(id)) {
                own.clear();
            }
            lane = new Lane(id, settings, timing, own, nowMillis);
            for (long source : id.isReplay() ? List.of(LaneId.HISTORY, LaneId.LIVE) : List.<Long>of()) {
                Lane holder = find(new LaneId(id.key(), source));
                if (holder != null) {
                    lane.sharePredictionsOf(holder);
                }
            }
            add(lane);
        }
        return lane;
    }

    private @Nullable Lane find(LaneId id) {
        return id.isLive()
                ? live.get(id.key())
                : replays.getOrDefault(id.key(), Map.of()).get(id.replay());
    }

    private Stream<Lane> all() {
        return Stream.concat(
                live.values().stream(), replays.values().stream().flatMap(ofKey -> ofKey.values().stream()));
    }

    private void add(Lane lane) {
        if (lane.id.isLive()) {
            live.put(lane.id.key(), lane);
        } else {
            replays.computeIfAbsent(lane.id.key(), unused -> new HashMap<>(2)).put(lane.id.replay(), lane);
        }
    }

    private void remove(Lane lane) {
        if (lane.id.isLive()) {
            live.remove(lane.id.key());
        } else {
            replays.computeIfPresent(lane.id.key(), (key, ofKey) -> {
                ofKey.remove(lane.id.replay());
                return ofKey.isEmpty() ? null : ofKey;
            });
        }
        due.remove(lane);
        lane.stopReporting(metrics);
        lane.erase();
    }

    private static <T> T takeFirst(Set<T> queue) {
        Iterator<T> all = queue.iterator();
        T first = all.next();
        all.remove();
        return first;
    }
}
