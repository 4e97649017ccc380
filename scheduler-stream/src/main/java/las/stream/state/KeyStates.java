package las.stream.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import las.avro.SpeedCommand;
import las.core.BadInputException;
import las.core.Prediction;
import las.core.Settings;
import las.core.internal.feedback.Measurement;
import las.schemas.Warnings;
import las.stream.clock.KeyClock;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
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
    /** Keeps the time of one record far from a transaction's time-out. */
    private static final int STEPS_PER_RECORD = 1_000;

    private final KeyValueStore<Bytes, byte[]> store;
    private final Shared shared;
    private final Timing timing;
    private final Turns turns;
    private final PartitionPage partition;
    private final StoredStates stored;
    private final OwnSettings ownSettings;
    private final Lessons lessons;

    /** While it holds, steps close but none is scheduled. */
    private final BooleanSupplier held;

    private final Consumer<SpeedCommand> commands;
    private final Map<String, KeyState> live = new HashMap<>();
    private final Map<String, Map<Long, KeyState>> replays = new HashMap<>();

    /** The keys whose work is unknown, each with a schema that its records wait for. */
    private final Map<String, String> awaitedSchemas = new HashMap<>();

    private final DueStates due = new DueStates();
    private final List<KeyState> unsaved = new ArrayList<>();

    /** States that were stored under another step and hold no work. Their pages are removed bit by bit. */
    private final Set<StateId> leftovers = new LinkedHashSet<>();

    /** The first step that the wall clock has not closed. */
    private long openStep = KeyClock.NONE;

    private long readUpToMillis;

    /** What the states of all keys have in common. */
    public record Shared(SchedulerSettings settings, KeyLimit limit, Metrics metrics, Warnings warnings) {
        /** A key may have a start-up of its own, but no other step, grace or idle timeout. */
        Timing timing() {
            return settings.timing();
        }
    }

    /** Which partition this is, how many share its thread, and what it reads. */
    public record Place(int partition, IntSupplier sharing, List<String> topics, InputLog log) {}

    public KeyStates(
            KeyValueStore<Bytes, byte[]> store,
            Shared shared,
            Place place,
            BooleanSupplier held,
            Consumer<SpeedCommand> commands) {
        this.store = store;
        this.shared = shared;
        timing = shared.timing();
        this.held = held;
        this.commands = commands;
        turns = new Turns(place.sharing());
        partition = new PartitionPage(store, shared.settings().settings(), place.topics(), place.log());
        ownSettings = new OwnSettings(store, shared.settings(), shared.warnings());
        lessons = new Lessons(store);
        stored = new StoredStates(store, this::restore);
        stored.readOthers();
        // A state that does not fit the settings is refused, and that must happen before anything is committed under
        // them.
        turns.startReading(System.nanoTime());
        stored.readLive(() -> !partition.vouchesForStates() || turns.takesAnother(System.nanoTime()));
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
        if (Lessons.isLesson(id)) {
            lessons.restore(id, pages);
            return;
        }
        if (onHeap(id) != null) {
            return;
        }
        KeyState state = KeyState.restore(id, shared, ownSettings, new PageStore(store, id), pages)
                .orElse(null);
        if (state == null) {
            leftovers.add(id);
            return;
        }
        add(state);
        if (id.isLive()) {
            state.closeBefore(openStep);
        }
        if (state.isDue()) {
            due.add(state);
        }
    }

    /** Notes that an input record is taken up, and returns false if the states hold it already. */
    public boolean isNew(String topic, long offset, long sentMillis) {
        return partition.handle(topic, offset, sentMillis);
    }

    /** Returns whether the arrival was late. */
    public boolean arrive(String key, Arrival arrival, long nowMillis) throws Rejected {
        KeyState state = stateOf(new StateId(key, arrival.replay()), nowMillis);
        if (arrival.replay() == StateId.LIVE) {
            state.closeBefore(openStep);
        }
        try {
            return state.arrive(arrival, ownSettings, nowMillis);
        } finally {
            advance(state);
        }
    }

    public void report(String key, Measurement report, long sentMillis, long nowMillis) throws Rejected {
        KeyState state = stateOf(new StateId(key, StateId.LIVE), nowMillis);
        state.closeBefore(openStep);
        state.report(report, Math.max(openStep, timing.openAt(sentMillis)));
        advance(state);
    }

    /** The key's live commands are valid for no time, until this is called with null. */
    public void awaitSchema(String key, @Nullable String schema) {
        awaitedSchemas.compute(key, (unused, before) -> schema);
    }

    public void learn(String key, PastWork part, long nowMillis) throws Rejected {
        lessons.learn(key, part, settingsOf(key), nowMillis);
    }

    /** Counts a prediction that a replay announced, and that was rejected. */
    public void skipPrediction(StateId id, long nowMillis) throws Rejected {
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

    /** The latest settings of a key. */
    public Settings settingsOf(String key) {
        return ownSettings.at(new StateId(key, StateId.LIVE), Long.MAX_VALUE).settings();
    }

    /** The settings that {@code own} would give the key. Throws {@link BadInputException} if they do not fit. */
    public SchedulerSettings checkSettings(String key, Flags own) {
        return ownSettings.check(key, own);
    }

    /**
     * The settings count from the step that was open when they were sent. Like a report they close no step, and do not
     * look at those that arrivals have closed, so it makes no difference which topic is read first.
     */
    public void changeSettings(String key, SchedulerSettings settings, long sentMillis) {
        long from = ownSettings.placeFor(key, Math.max(openStep, timing.openAt(sentMillis)));
        KeyState state = find(new StateId(key, StateId.LIVE));
        if (state != null) {
            from = Math.max(from, state.firstStepFor(settings));
        }
        ownSettings.change(key, settings, from, needsSettingsFrom(key));
        for (KeyState replay : List.copyOf(replays.getOrDefault(key, Map.of()).values())) {
            replay.replayUnder(settings);
            advance(replay);
        }
    }

    private long needsSettingsFrom(String key) {
        KeyState state = find(new StateId(key, StateId.LIVE));
        return state != null && state.isRunning() ? state.needsSettingsFrom() : openStep;
    }

    /** Moves the wall clock of the live states. All input sent before {@code millis} must have been read. */
    public void closeUpTo(long millis) {
        if (timing.openAt(millis) <= openStep) {
            return;
        }
        boolean followsLast = timing.openAt(millis) == openStep + 1 && stored.isRead() && !held.getAsBoolean();
        openStep = timing.openAt(millis);
        readUpToMillis = millis;
        turns.stepClosed();
        ownSettings.forgetThePast(this::needsSettingsFrom);
        lessons.expire(millis);
        int behind = 0;
        for (KeyState state : live.values()) {
            behind += state.isDueBefore(openStep - 1) ? 1 : 0;
            state.closeBefore(openStep);
            enqueue(state);
        }
        replays.values().forEach(ofKey -> ofKey.values().forEach(this::enqueue));
        if (followsLast && behind > 0) {
            warnOfLag(behind);
        }
    }

    private void enqueue(KeyState state) {
        if (state.isDue() || state.hasExpired(readUpToMillis)) {
            due.add(state);
        }
    }

    private void warnOfLag(int behind) {
        shared.warnings()
                .warn(
                        "behind",
                        () -> behind + " of a partition's " + live.size() + " live keys are a step or more behind, so"
                                + " their commands expire. Those with the most work go first. If this lasts, use fewer"
                                + " keys, a longer --step, or more instances.");
    }

    /** Takes a turn at the states that are not yet read, and at the closed steps. */
    public void catchUp(boolean inputWaits) {
        boolean idle = due.isEmpty() && leftovers.isEmpty() && stored.isRead();
        if (idle || held.getAsBoolean() || !turns.start(inputWaits, System.nanoTime())) {
            return;
        }
        // At least one state is read, so that reading ends however many steps are due.
        stored.readLive(() -> turns.isInFirstHalf(System.nanoTime()));
        while (!due.isEmpty() && turns.takesAnother(System.nanoTime())) {
            KeyState state = due.take();
            boolean expired = !state.isErased() && state.hasExpired(readUpToMillis);
            if (expired) {
                state.expire(readUpToMillis);
            }
            if (expired || (!state.isErased() && state.isDue())) {
                advance(state);
                // Saving here puts its time inside the turn, and lets the broker work alongside.
                saveStates();
            }
        }
        while (!leftovers.isEmpty() && turns.takesAnother(System.nanoTime())) {
            new PageStore(store, takeFirst(leftovers)).clear();
        }
    }

    /** Writes all that has changed. */
    public void save() {
        saveStates();
        partition.save();
    }

    private void saveStates() {
        unsaved.forEach(KeyState::save);
        unsaved.clear();
    }

    public void close() {
        all().forEach(state -> state.releaseMetrics());
        shared.limit().add(-partition.liveKeys());
    }

    private void advance(KeyState state) {
        for (int steps = 0; steps < STEPS_PER_RECORD && state.isDue() && !held.getAsBoolean(); steps++) {
            SpeedCommand command = state.scheduleNext(ownSettings, lessons, awaitedSchemas.get(state.id.key()));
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

    private KeyState stateOf(StateId id, long nowMillis) throws Rejected {
        KeyState state = find(id);
        if (state == null) {
            if (id.isLive()) {
                shared.limit().admit(id.key());
                partition.addLiveKeys(1);
            }
            PageStore own = new PageStore(store, id);
            if (leftovers.remove(id)) {
                own.clear();
            }
            state = new KeyState(id, shared, ownSettings.at(id, Long.MAX_VALUE), own, nowMillis);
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

    private static <T> T takeFirst(Set<T> queue) {
        Iterator<T> all = queue.iterator();
        T first = all.next();
        all.remove();
        return first;
    }
}
