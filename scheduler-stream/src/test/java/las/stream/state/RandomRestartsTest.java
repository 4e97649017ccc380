package las.stream.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import las.avro.SpeedCommand;
import las.core.PolicyKind;
import las.core.Prediction;
import las.core.Series;
import las.core.Settings;
import las.core.internal.feedback.Measurement;
import las.core.internal.hardware.Pool;
import las.schemas.Warnings;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

/** Generated input of every kind, with commits, restarts and aborted transactions at random moments. */
class RandomRestartsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 60);
    private static final long START = Instant.parse("2024-03-13T10:00:00Z").toEpochMilli();
    private static final int STEPS = 150;
    private static final List<String> KEYS = List.of("a", "b", "c");

    /** With this many partitions a turn has room for one state, so most states are read when a record needs them. */
    private static final int PARTITIONS = Integer.MAX_VALUE;

    private static final int TURNS_PER_TICK = 40;

    private static final List<PolicyKind> OWN_DEADLINES =
            List.of(PolicyKind.ADAPTIVE, PolicyKind.OA, PolicyKind.QOA, PolicyKind.AVR, PolicyKind.ASAP);

    private record Log() implements InputLog {
        @Override
        public Uuid idOf(String topic) {
            return Uuid.ONE_UUID;
        }

        @Override
        public Map<String, Long> committed(int partition) {
            return Map.of("input", 0L);
        }

        @Override
        public Map<String, Long> ends(int partition) {
            return Map.of();
        }
    }

    private interface Action {
        void applyTo(KeyStates states) throws Rejected;
    }

    /** An input record or, with no action, a look at the wall clock. */
    private record Event(long millis, Optional<Action> action) {}

    /** One partition, with what it has committed. */
    private static final class Task {
        final List<SpeedCommand> commands = new ArrayList<>();
        private final Map<Bytes, byte[]> committed = new HashMap<>();
        private KeyValueStore<Bytes, byte[]> store = new InMemoryKeyValueStore("lanes");
        private int committedCommands;
        private KeyStates states;

        Task(SchedulerSettings setup) {
            states = open(setup);
        }

        private KeyStates open(SchedulerSettings setup) {
            Metrics metrics = new Metrics(setup.settings(), List.of(), 0, InstantSource.system());
            KeyLimit limit = new KeyLimit(KeyLimit.DEFAULT);
            return new KeyStates(
                    store,
                    new KeyStates.Shared(setup, limit, metrics, new Warnings()),
                    new KeyStates.Place(0, () -> PARTITIONS, List.of("input"), new Log()),
                    () -> false,
                    commands::add);
        }

        void handle(int offset, Event event) throws Rejected {
            if (event.action().isEmpty()) {
                states.closeUpTo(event.millis());
                for (int turn = 0; turn < TURNS_PER_TICK; turn++) {
                    states.catchUp(false);
                }
            } else if (states.isNew("input", offset, event.millis())) {
                event.action().get().applyTo(states);
            }
        }

        void commit() {
            states.save();
            committed.clear();
            try (KeyValueIterator<Bytes, byte[]> pages = store.all()) {
                pages.forEachRemaining(page -> committed.put(page.key, page.value));
            }
            committedCommands = commands.size();
        }

        /** Drops all that was not committed. */
        void restart(SchedulerSettings setup) {
            commands.subList(committedCommands, commands.size()).clear();
            store = new InMemoryKeyValueStore("lanes");
            committed.forEach(store::put);
            states = open(setup);
        }

        List<SpeedCommand> commandsOf(String key, boolean live) {
            return commands.stream()
                    .filter(command -> command.getKey().equals(key) && live == (command.getReplayId() == null))
                    .toList();
        }
    }

    private static Settings.Builder anyPolicy(SplittableRandom random, Duration step) {
        PolicyKind[] all = PolicyKind.values();
        Settings.Builder settings = Settings.builder()
                .policy(random.nextInt(3) == 0 ? PolicyKind.ADAPTIVE : all[random.nextInt(all.length)])
                .step(step)
                .deadline(step.multipliedBy(random.nextInt(4, 9)))
                .epsilon(random.nextBoolean() ? 0.2 : 0.8);
        return random.nextInt(6) == 0 ? settings.shiftTolerance(0.25) : settings;
    }

    private static SchedulerSettings anySetup(SplittableRandom random) {
        // Long steps let the seasons learn whole days.
        Duration step = random.nextBoolean() ? Duration.ofSeconds(10) : Duration.ofHours(1);
        Settings.Builder settings = anyPolicy(random, step);
        Duration startup = random.nextInt(4) == 0 ? step.multipliedBy(3).dividedBy(2) : Duration.ZERO;
        Duration idle = step.multipliedBy(random.nextBoolean() ? random.nextInt(3, 15) : 1_000);
        Timing timing = new Timing(step, step.dividedBy(5), idle, startup);
        double speed = 30.0 / step.toSeconds();
        if (random.nextInt(4) == 0) {
            Pool pool = new Pool(speed / 2, Optional.empty(), random.nextInt(2), 12, startup);
            return new SchedulerSettings(settings.build(), timing, Optional.of(pool));
        }
        return new SchedulerSettings(
                (random.nextInt(3) == 0 ? settings.maxSpeed(speed) : settings).build(), timing, Optional.empty());
    }

    private static Flags anyFlags(SplittableRandom random, Duration step, boolean ownDeadlines, boolean realQueue) {
        Map<String, String> flags = new HashMap<>();
        if (random.nextBoolean()) {
            List<PolicyKind> kinds = ownDeadlines ? OWN_DEADLINES : List.of(PolicyKind.values());
            PolicyKind kind = kinds.get(random.nextInt(kinds.size()));
            flags.put("policy", kind.id());
        }
        if (random.nextBoolean()) {
            flags.put("deadline", step.toSeconds() * random.nextInt(4, 12) + "s");
        }
        if (realQueue && random.nextInt(3) == 0) {
            flags.put("startup", step.toSeconds() * random.nextInt(2) + "s");
        }
        return new Flags(flags);
    }

    /** Each key is busy and silent by turns. All live work is added to {@code sent}. */
    private static List<Event> traffic(
            SplittableRandom random, Timing timing, boolean ownDeadlines, boolean reports, Map<String, Double> sent) {
        List<Event> events = new ArrayList<>();
        long stepMillis = timing.step().toMillis();
        boolean[] silent = new boolean[KEYS.size()];
        long replay = 1;
        long replayMillis = START - 1_000 * stepMillis;
        for (int half = 0; half < 2 * (STEPS + 20); half++) {
            long now = START + half * stepMillis / 2;
            // A restart looks at the clock anew. Only its latest close is shown, so that nothing expires sooner for
            // that.
            events.add(new Event(timing.closeMillis(timing.openAt(now) - 1), Optional.empty()));
            for (int k = 0; k < KEYS.size() && half < 2 * STEPS; k++) {
                String key = KEYS.get(k);
                silent[k] ^= random.nextInt(30) == 0;
                List<Action> actions = new ArrayList<>();
                for (int left = silent[k] ? 0 : random.nextInt(3); left > 0; left--) {
                    double work = random.nextBoolean() ? 10 * random.nextInt(3) : random.nextDouble(60);
                    int deadline = ownDeadlines && random.nextInt(4) == 0 ? random.nextInt(1, 12) : 0;
                    Arrival.Heartbeat beat = random.nextBoolean()
                            ? null
                            : new Arrival.Heartbeat("s" + random.nextInt(2), stepMillis * random.nextInt(4));
                    long time = now - random.nextLong(stepMillis);
                    Arrival arrival = new Arrival(StateId.LIVE, time, now, work, deadline, 0, false, beat);
                    actions.add(states -> states.arrive(key, arrival, now));
                    sent.merge(key, work, Double::sum);
                }
                if (reports && k > 0 && !silent[k] && random.nextBoolean()) {
                    List<Measurement.Age> ages = List.of(new Measurement.Age(now - 2 * stepMillis, 1.5));
                    Measurement report = random.nextInt(3) == 0
                            ? new Measurement(now, 0, List.of())
                            : new Measurement(now - 1, random.nextDouble(2, 200), ages);
                    actions.add(states -> states.report(key, report, now, now));
                }
                if (random.nextInt(40) == 0) {
                    boolean past = random.nextInt(3) == 0;
                    long from = past ? replayMillis : now;
                    Prediction prediction = new Prediction(
                            Instant.ofEpochMilli(from + random.nextInt(-2, 3) * stepMillis),
                            Series.of(
                                    from / stepMillis + random.nextInt(5),
                                    random.doubles(random.nextInt(1, 40), 0, 90).toArray()));
                    StateId id = new StateId(key, past ? StateId.HISTORY : StateId.LIVE);
                    actions.add(states -> states.predict(id, prediction, now));
                }
                if (k != 1 && random.nextInt(50) == 0) {
                    Flags own = anyFlags(random, timing.step(), ownDeadlines, reports);
                    actions.add(states -> states.changeSettings(key, states.checkSettings(key, own), now));
                }
                if (k == 0 && random.nextInt(3) == 0) {
                    replayMillis += random.nextLong(6 * stepMillis);
                    boolean last = random.nextInt(25) == 0;
                    Arrival arrival =
                            new Arrival(replay, replayMillis, replayMillis, random.nextInt(50), 0, 0, last, null);
                    actions.add(states -> states.arrive(key, arrival, now));
                    replay += last ? 1 : 0;
                }
                actions.forEach(action -> events.add(new Event(now, Optional.of(action))));
            }
        }
        return events;
    }

    @Test
    void restartsAndAbortsChangeNoCommand() throws Rejected {
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            SchedulerSettings setup = anySetup(random);
            boolean ownDeadlines = OWN_DEADLINES.contains(setup.settings().policy())
                    && setup.settings().shiftSteps() == 0;
            List<Event> events = traffic(random, setup.timing(), ownDeadlines, random.nextBoolean(), new HashMap<>());
            Task undisturbed = new Task(setup);
            for (int at = 0; at < events.size(); at++) {
                undisturbed.handle(at, events.get(at));
            }

            Task disturbed = new Task(setup);
            int commitEvery = random.nextInt(2, 30);
            int restartEvery = random.nextInt(40, 300);
            int committed = 0;
            for (int at = 0; at < events.size(); ) {
                disturbed.handle(at, events.get(at++));
                if (random.nextInt(commitEvery) == 0) {
                    disturbed.commit();
                    committed = at;
                }
                if (random.nextInt(restartEvery) == 0) {
                    disturbed.restart(setup);
                    at = committed;
                }
            }

            for (String key : KEYS) {
                assertThat(undisturbed.commandsOf(key, true)).isNotEmpty();
                for (boolean live : List.of(true, false)) {
                    assertThat(disturbed.commandsOf(key, live))
                            .as("seed %d", seed)
                            .isEqualTo(undisturbed.commandsOf(key, live));
                }
            }
        }
    }

    @Test
    void changesOfSettingsLoseNoWorkAndMissNoDeadline() throws Rejected {
        Duration step = Duration.ofSeconds(10);
        Timing timing = new Timing(step, step.dividedBy(5), step.multipliedBy(12));
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Map<String, Double> sent = new HashMap<>();
            List<Event> events = traffic(random, timing, false, false, sent);
            Settings settings = anyPolicy(random, step).build();
            Task task = new Task(new SchedulerSettings(settings, timing, Optional.empty()));
            for (int at = 0; at < events.size(); at++) {
                task.handle(at, events.get(at));
                if (random.nextInt(60) == 0) {
                    settings = random.nextBoolean()
                            ? anyPolicy(random, step).build()
                            : settings.toBuilder()
                                    .alpha(random.nextInt(2, 5))
                                    .epsilon(random.nextDouble(0.05, 2))
                                    .seasonal(random.nextBoolean())
                                    .build();
                    task.commit();
                    task.restart(new SchedulerSettings(settings, timing, Optional.empty()));
                }
            }

            for (String key : KEYS) {
                List<SpeedCommand> commands = task.commandsOf(key, true);
                assertThat(commands.stream().mapToDouble(SpeedCommand::getWork).sum())
                        .as("seed %d", seed)
                        .isCloseTo(sent.getOrDefault(key, 0.0), within(1e-6));
                assertThat(commands).as("seed %d", seed).allMatch(command -> command.getMissedWork() == 0);
            }
        }
    }
}
