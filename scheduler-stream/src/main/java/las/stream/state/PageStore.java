package las.stream.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import las.core.StateSink;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one {@link KeyState} in the changelogged store.
 *
 * <p>A store key is the format (1 byte), the replay id (8), the key's length (2), the key, and the page id (8). {@link
 * KeyPages} says what the pages hold.
 */
final class PageStore implements StateSink {
    private static final byte FORMAT = 1;

    // Store keys sort by their bytes, so those of live states lie between these two, before all others.
    static final Bytes FIRST_LIVE_KEY = Bytes.wrap(new byte[] {FORMAT});
    static final Bytes AFTER_LIVE_KEYS = firstKeyOf(StateId.LIVE + 1);

    private final KeyValueStore<Bytes, byte[]> store;
    private final byte[] prefix;

    PageStore(KeyValueStore<Bytes, byte[]> store, StateId id) {
        this.store = store;
        byte[] key = id.key().getBytes(StandardCharsets.UTF_8);
        prefix = ByteBuffer.allocate(1 + Long.BYTES + Short.BYTES + key.length)
                .put(FORMAT)
                .putLong(id.replay())
                .putShort((short) key.length)
                .put(key)
                .array();
    }

    /**
     * Hands out each state from the store key {@code from} up to {@code to} with its pages, for as long as {@code goesOn}.
     * Returns the key from which to go on later, or null at the end.
     */
    static @Nullable Bytes forEach(
            KeyValueStore<Bytes, byte[]> store,
            Bytes from,
            @Nullable Bytes to,
            BooleanSupplier goesOn,
            BiConsumer<StateId, Map<Long, byte[]>> states) {
        byte[] current = null;
        Map<Long, byte[]> pages = new HashMap<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(from, to)) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                byte[] key = entry.key.get();
                Unpacker.checkFormat(key[0], FORMAT);
                if (current != null
                        && !Arrays.equals(key, 0, key.length - Long.BYTES, current, 0, current.length - Long.BYTES)) {
                    states.accept(idOf(current), pages);
                    if (!goesOn.getAsBoolean()) {
                        return entry.key;
                    }
                    pages = new HashMap<>();
                }
                current = key;
                pages.put(pageOf(key), entry.value);
            }
        }
        if (current != null) {
            states.accept(idOf(current), pages);
        }
        return null;
    }

    /** Hands out all the states that have this {@code replay} id. */
    static void forEachOf(
            KeyValueStore<Bytes, byte[]> store, long replay, BiConsumer<StateId, Map<Long, byte[]>> states) {
        forEach(store, firstKeyOf(replay), firstKeyOf(replay + 1), () -> true, states);
    }

    private static Bytes firstKeyOf(long replay) {
        return Bytes.wrap(
                ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(replay).array());
    }

    private static StateId idOf(byte[] storeKey) {
        ByteBuffer in = ByteBuffer.wrap(storeKey).position(1);
        long replay = in.getLong();
        int length = in.getShort();
        return new StateId(new String(storeKey, in.position(), length, StandardCharsets.UTF_8), replay);
    }

    private static long pageOf(byte[] storeKey) {
        return ByteBuffer.wrap(storeKey).getLong(storeKey.length - Long.BYTES);
    }

    /** One page, which must exist. */
    byte[] get(long page) {
        return store.get(key(page));
    }

    Map<Long, byte[]> read() {
        Map<Long, byte[]> pages = new HashMap<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.prefixScan(prefix, new ByteArraySerializer())) {
            entries.forEachRemaining(entry -> pages.put(pageOf(entry.key.get()), entry.value));
        }
        return pages;
    }

    @Override
    public void put(long page, byte[] bytes) {
        store.put(key(page), bytes);
    }

    @Override
    public void remove(long page) {
        store.put(key(page), null);
    }

    @Override
    public void clear() {
        read().keySet().forEach(this::remove);
    }

    private Bytes key(long page) {
        byte[] key = Arrays.copyOf(prefix, prefix.length + Long.BYTES);
        return Bytes.wrap(ByteBuffer.wrap(key).putLong(prefix.length, page).array());
    }
}
