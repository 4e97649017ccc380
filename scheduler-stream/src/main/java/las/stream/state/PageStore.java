package las.stream.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import las.core.BadInputException;
import las.core.StateSink;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The pages of one {@link KeyState} in the changelogged store.
 *
 * <p>A store key is the format (1 byte), the replay id (8), the key's length (2), the key, and the page id (8). Page −1
 * is the {@link ClockPage}, and the others are the scheduler's.
 */
final class PageStore implements StateSink {
    private static final byte FORMAT = 1;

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

    /** Hands out each state in {@code store} with its pages. */
    static void forEach(KeyValueStore<Bytes, byte[]> store, BiConsumer<StateId, Map<Long, byte[]>> states) {
        StateId current = null;
        Map<Long, byte[]> pages = new HashMap<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                ByteBuffer in = ByteBuffer.wrap(entry.key.get());
                checkFormat(in.get(), FORMAT);
                long replay = in.getLong();
                byte[] key = new byte[in.getShort()];
                in.get(key);
                StateId id = new StateId(new String(key, StandardCharsets.UTF_8), replay);
                if (current != null && !id.equals(current)) {
                    states.accept(current, pages);
                    pages = new HashMap<>();
                }
                current = id;
                pages.put(in.getLong(), entry.value);
            }
        }
        if (current != null) {
            states.accept(current, pages);
        }
    }

    /** Refuses what a later release wrote. Every format from 1 to {@code latest} can be read. */
    static void checkFormat(byte found, byte latest) {
        if (found < 1 || found > latest) {
            throw new BadInputException(
                    "the stored state has format " + found + ", and this release reads up to format " + latest
                            + ". Run the release that wrote it, or a later one.");
        }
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
        List<Bytes> keys = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> pages = store.prefixScan(prefix, new ByteArraySerializer())) {
            pages.forEachRemaining(page -> keys.add(page.key));
        }
        keys.forEach(key -> store.put(key, null));
    }

    private Bytes key(long page) {
        byte[] key = Arrays.copyOf(prefix, prefix.length + Long.BYTES);
        return Bytes.wrap(ByteBuffer.wrap(key).putLong(prefix.length, page).array());
    }
}
