package las.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import las.avro.SpeedCommand;
import las.core.Prediction;
import las.core.Settings;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * All lanes of one partition, and the queue of those with closed steps still to schedule.
 *
 * <p>The heap never holds a change that the store lacks when a method returns, except that the wall clock may have closed
 * a step. If a transaction aborts, Kafka Streams starts the task afresh and the lanes are read from the store again.
 */
final class Lanes {
    /** Bounds on one turn, which keep a transaction far from its time-out. */
    private static final int STEPS_PER_RECORD = 1_000;

    private static final long TURN_NANOS = 200_000_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Settings settings;
    private final Timing timing;
    private final Metrics metrics;
    private final Consumer<SpeedCommand> commands;
    private final Map<LaneId, Lane> lanes = new HashMap<>();
    private final Map<String, List<Lane>> replays = new HashMap<>();
    private final Set<Lane> due = new LinkedHashSet<>();

    /** Lanes that were stored under another step and hold no work. Their pages are removed bit by bit. */
    private final Set<LaneId> leftovers = new LinkedHashSet<>();

    private final Map<Lane, Metrics.Readings> readings = new HashMap<>();

    /** The first step that the wall clock has not closed. */
    private long openStep = LaneClock.NONE;

    Lanes(
            KeyValueStore<Bytes, byte[]> store,
            Settings settings,
            Timing timing,
            Metrics metrics,
            Consumer<SpeedCommand> commands) {
        this.store = store;
        this.settings = settings;
        this.timing = timing;
        this.metrics = metrics;
        this.commands = commands;
        LaneStore.forEach(store, (id, pages) -> {
            LaneStore own = new LaneStore(store, id);
            Lane.restore(id, settings, timing, own, pages).ifPresentOrElse(this::add, () -> leftovers.add(id));
        });
        lanes.values().stream().filter(Lane::isDue).forEach(due::add);
    }

    /** Returns whether the arrival was late. */
    boolean arrive(String key, Arrival arrival, long nowMillis) throws Rejected {
        Lane lane = lane(new LaneId(key, arrival.replay()), nowMillis);
        if (lane.id.isLive()) {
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

    /** A prediction for the live lane goes to the key's replays too. */
    void predict(LaneId id, Prediction prediction, long nowMillis) throws Rejected {
        List<Lane> addressed = new ArrayList<>(List.of(lane(id, nowMillis)));
        if (id.isLive()) {
            addressed.addAll(replays.getOrDefault(id.key(), List.of()));
        } else {
            addressed.get(0).countPrediction();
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
            for (Lane lane : lanes.values()) {
                if (lane.id.isLive()) {
                    lane.closeBefore(openStep);
                }
                if (lane.expire(millis) || lane.isDue()) {
                    due.add(lane);
                }
            }
        }
    }

    /** Schedules closed steps for a bounded time. Returns whether it did any. */
    boolean catchUp() {
        boolean any = !due.isEmpty() || !leftovers.isEmpty();
        long started = System.nanoTime();
        while (!leftovers.isEmpty() && System.nanoTime() - started < TURN_NANOS) {
            new LaneStore(store, takeFirst(leftovers)).clear();
        }
        while (!due.isEmpty() && System.nanoTime() - started < TURN_NANOS) {
            advance(takeFirst(due));
        }
        return any;
    }

    private static <T> T takeFirst(Set<T> queue) {
        Iterator<T> all = queue.iterator();
        T first = all.next();
        all.remove();
        return first;
    }

    void close() {
        readings.values().forEach(metrics::release);
        readings.clear();
    }

    private void advance(Lane lane) {
        for (int steps = 0; steps < STEPS_PER_RECORD && lane.isDue(); steps++) {
            SpeedCommand command = lane.scheduleNext();
            commands.accept(command);
            readings.computeIfAbsent(lane, unused -> metrics.track(lane.id)).add(command);
        }
        if (!lane.save()) {
            remove(lane);
        } else if (lane.isDue()) {
            due.add(lane);
        } else if (!lane.isRunning()) {
            stopTracking(lane);
        }
    }

    private Lane lane(LaneId id, long nowMillis) {
        Lane lane = lanes.get(id);
        if (lane == null) {
            LaneStore own = new LaneStore(store, id);
            if (leftovers.remove(id)) {
                own.clear();
            }
            lane = new Lane(id, settings, timing, own, nowMillis);
            Lane live = lanes.get(new LaneId(id.key(), LaneId.LIVE));
            if (live != null) {
                lane.sharePredictionsOf(live);
            }
            add(lane);
        }
        return lane;
    }

    private void add(Lane lane) {
        lanes.put(lane.id, lane);
        if (!lane.id.isLive()) {
            replays.computeIfAbsent(lane.id.key(), unused -> new ArrayList<>(1)).add(lane);
        }
    }

    private void remove(Lane lane) {
        lanes.remove(lane.id);
        due.remove(lane);
        stopTracking(lane);
        replays.computeIfPresent(lane.id.key(), (key, ofKey) -> ofKey.remove(lane) && ofKey.isEmpty() ? null : ofKey);
    }

    private void stopTracking(Lane lane) {
        Metrics.Readings tracked = readings.remove(lane);
        if (tracked != null) {
            metrics.release(tracked);
        }
    }
}
