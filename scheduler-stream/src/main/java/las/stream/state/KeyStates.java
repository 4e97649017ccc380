package las.stream.state;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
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

    private final Shared shared;
    private final Timing timing;
    private final Turns turns;
    private final PartitionPage partition;
    private final StateTable table;
    private final OwnSettings ownSettings;
    private final Lessons lessons;

    /** While it holds, steps close but none is scheduled. */
    private final BooleanSupplier held;

    private final Consumer<SpeedCommand> commands;

    /** The keys whose work is unknown, each with a schema that its records wait for. */
    private final Map<String, String> awaitedSchemas = new HashMap<>();

    private final DueStates due = new DueStates();
    private final List<KeyState> unsaved = new ArrayList<>();

    /** The end of the time that {@link #within} gave, while that runs. */
    private OptionalLong endNanos = OptionalLong.empty();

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
        this.shared = shared;
        timing = shared.timing();
        this.held = held;
        this.commands = commands;
        turns = new Turns(place.sharing());
        partition = new PartitionPage(store, shared.settings().settings(), place.topics(), place.log());
        ownSettings = new OwnSettings(store, shared.settings(), shared.warnings());
        lessons = new Lessons(store);
        table = new StateTable(store, shared, partition, ownSettings, lessons, this::restored);
        turns.startReading(System.nanoTime());
        table.open(place, this::hasTime);
    }

    private boolean hasTime() {
        return turns.takesAnother(System.nanoTime());
    }

    private void restored(KeyState state) {
        if (state.id.isLive()) {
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

    /** Takes up many records. Those that come after {@code time} leave the steps that they close to {@link #catchUp}. */
    public void within(Duration time, Runnable records) {
        endNanos = OptionalLong.of(System.nanoTime() + time.toNanos());
        try {
            records.run();
        } finally {
            endNanos = OptionalLong.empty();
        }
    }

    /** Returns whether the arrival was late. */
    public boolean arrive(String key, Arrival arrival, long nowMillis) throws Rejected {
        KeyState state = table.stateOf(new StateId(key, arrival.replay()), nowMillis);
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
        KeyState state = table.stateOf(new StateId(key, StateId.LIVE), nowMillis);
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
            KeyState state = table.stateOf(id, nowMillis);
            state.countPrediction();
            advance(state);
        }
    }

    /** A prediction that names no replay goes to all of the key's replays too. */
    public void predict(StateId id, Prediction prediction, long nowMillis) throws Rejected {
        KeyState own = table.stateOf(id, nowMillis);
        List<KeyState> addressed = new ArrayList<>(List.of(own));
        if (id.isReplay()) {
            own.countPrediction();
        } else {
            table.othersOf(id.key()).stream()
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
        KeyState state = table.find(new StateId(key, StateId.LIVE));
        if (state != null) {
            from = Math.max(from, state.firstStepFor(settings));
        }
        ownSettings.change(key, settings, from, needsSettingsFrom(key));
        for (KeyState replay : table.othersOf(key)) {
            replay.replayUnder(settings);
            advance(replay);
        }
    }

    private long needsSettingsFrom(String key) {
        KeyState state = table.find(new StateId(key, StateId.LIVE));
        return state != null && state.isRunning() ? state.needsSettingsFrom() : openStep;
    }

    /** Moves the wall clock of the live states. All input sent before {@code millis} must have been read. */
    public void closeUpTo(long millis) {
        if (timing.openAt(millis) <= openStep) {
            return;
        }
        boolean followsLast = timing.openAt(millis) == openStep + 1 && table.isSettled() && !held.getAsBoolean();
        openStep = timing.openAt(millis);
        readUpToMillis = millis;
        turns.stepClosed();
        ownSettings.forgetThePast(this::needsSettingsFrom);
        lessons.expire(millis);
        int behind = 0;
        for (KeyState state : table.live()) {
            behind += state.isDueBefore(openStep - 1) ? 1 : 0;
            state.closeBefore(openStep);
            enqueue(state);
        }
        table.others().forEach(this::enqueue);
        if (followsLast && behind > 0) {
            KeyWarnings.behind(shared.warnings(), behind, table.live().size());
        }
    }

    private void enqueue(KeyState state) {
        if (state.isDue() || state.hasExpired(readUpToMillis)) {
            due.add(state);
        }
    }

    /** Takes a turn at the states that are not yet read, and at the closed steps. */
    public void catchUp(boolean inputWaits) {
        boolean idle = due.isEmpty() && table.isSettled();
        if (idle || held.getAsBoolean() || !turns.start(inputWaits, System.nanoTime())) {
            return;
        }
        table.readOn(() -> turns.isInFirstHalf(System.nanoTime()));
        while (!due.isEmpty() && hasTime()) {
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
        table.removeLeftovers(this::hasTime);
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
        table.close();
    }

    /** A record that has begun on its steps may finish them. */
    private boolean maySchedule(int stepsSoFar) {
        return !held.getAsBoolean()
                && (stepsSoFar > 0 || endNanos.isEmpty() || System.nanoTime() - endNanos.getAsLong() < 0);
    }

    private void advance(KeyState state) {
        for (int steps = 0; steps < STEPS_PER_RECORD && state.isDue() && maySchedule(steps); steps++) {
            SpeedCommand command = state.scheduleNext(ownSettings, lessons, awaitedSchemas.get(state.id.key()));
            commands.accept(command);
            state.publishMetrics(command);
        }
        if (state.isOver()) {
            table.remove(state);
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
}
