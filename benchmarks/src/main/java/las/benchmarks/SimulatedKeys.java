package las.benchmarks;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import las.core.Settings;
import las.core.internal.feedback.Measurement;
import las.schemas.Warnings;
import las.stream.clock.Timing;
import las.stream.monitoring.Metrics;
import las.stream.output.Rejected;
import las.stream.settings.SchedulerSettings;
import las.stream.state.Arrival;
import las.stream.state.InputLog;
import las.stream.state.KeyLimit;
import las.stream.state.KeyStates;
import las.stream.state.StateId;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keys that live through days in the stream's own state code, on a simulated clock and a store that counts its writes. */
final class SimulatedKeys {
    private static final String SOURCE = "tail /var/log/nginx/access.log on web-1";

    /**
     * What each key gets in a step.
     *
     * @param arrivals how many records, each of which is committed by itself
     * @param watched whether they carry a heartbeat, and a queue report comes with the last
     */
    record Traffic(int arrivals, boolean watched) {}

    private static final class CountingStore extends InMemoryKeyValueStore {
        long written;

        CountingStore() {
            super("lanes");
        }

        @Override
        public synchronized void put(Bytes key, byte @Nullable [] value) {
            if (!keyOf(key).isEmpty()) {
                written += key.get().length + (value == null ? 0 : value.length);
            }
            super.put(key, value);
        }
    }

    private record NoTopics() implements InputLog {
        @Override
        public Uuid idOf(String topic) {
            return Uuid.ZERO_UUID;
        }

        @Override
        public Map<String, Long> committed(int partition) {
            return Map.of();
        }

        @Override
        public Map<String, Long> ends(int partition) {
            return Map.of();
        }
    }

    private final CountingStore store = new CountingStore();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Map<String, Double> backlogs = new HashMap<>();
    private final Timing timing;
    private final int keys;
    private final KeyStates states;
    private long step;

    SimulatedKeys(Timing timing, int keys, long firstStep) {
        this.timing = timing;
        this.keys = keys;
        step = firstStep;
        Settings settings = Bench.settings(timing);
        states = new KeyStates(
                store,
                new KeyStates.Shared(
                        new SchedulerSettings(settings, timing, Optional.empty()),
                        new KeyLimit(keys * 2),
                        new Metrics(settings, List.of(), 0, InstantSource.system()),
                        new Warnings()),
                new KeyStates.Place(0, () -> 1, List.of("input"), new NoTopics()),
                () -> false,
                command -> backlogs.put(command.getKey(), command.getBacklog()));
        states.isNew("input", 0, 0);
    }

    /** Returns the bytes of store keys and values that were written, for each key and step. */
    double live(Duration time, Traffic traffic) throws Rejected {
        long before = store.written;
        long steps = time.dividedBy(timing.step());
        long stepMillis = timing.step().toMillis();
        for (long end = step + steps; step < end; step++) {
            long room = stepMillis - timing.grace().toMillis();
            for (int i = 1; i <= traffic.arrivals(); i++) {
                long now = timing.closeMillis(step - 1) + room * i / (traffic.arrivals() + 1);
                for (int key = 0; key < keys; key++) {
                    arrive(Bench.key(key), traffic, i == traffic.arrivals(), now);
                }
                states.save();
            }
            states.closeUpTo(timing.closeMillis(step));
            states.catchUp(false);
            states.save();
        }
        return (double) (store.written - before) / (double) (steps * keys);
    }

    private void arrive(String key, Traffic traffic, boolean last, long now) throws Rejected {
        int work = random.nextInt(50, 150);
        Arrival.Heartbeat beat = traffic.watched()
                ? new Arrival.Heartbeat(SOURCE, 2 * timing.step().toMillis())
                : null;
        states.arrive(key, new Arrival(StateId.LIVE, now, now, work, Arrival.USUAL_DEADLINE, 0, false, beat), now);
        if (traffic.watched() && last) {
            double depth = Math.rint(backlogs.getOrDefault(key, 0.0)) + work * traffic.arrivals();
            states.report(key, new Measurement(now, depth, List.of()), now, now);
        }
    }

    /** What the store holds, by the key that it belongs to. The partition's own page has an empty key. */
    Map<String, List<KeyValue<Bytes, byte[]>>> pages() {
        Map<String, List<KeyValue<Bytes, byte[]>>> pages = new HashMap<>();
        try (KeyValueIterator<Bytes, byte[]> all = store.all()) {
            all.forEachRemaining(page -> pages.computeIfAbsent(keyOf(page.key), key -> new ArrayList<>())
                    .add(page));
        }
        return pages;
    }

    /** The store key of the same page for another key, whose name has the same length. */
    static byte[] renamed(Bytes storeKey, String key) {
        byte[] name = key.getBytes(StandardCharsets.UTF_8);
        byte[] copy = storeKey.get().clone();
        System.arraycopy(name, 0, copy, copy.length - Long.BYTES - name.length, name.length);
        return copy;
    }

    private static String keyOf(Bytes storeKey) {
        ByteBuffer in = ByteBuffer.wrap(storeKey.get()).position(1 + Long.BYTES);
        int length = in.getShort();
        return new String(storeKey.get(), in.position(), length, StandardCharsets.UTF_8);
    }
}
