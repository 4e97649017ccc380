package las.stream;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import las.core.StateSink;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One lane's pages in the changelogged store.
 *
 * <p>A store key is the format (1 byte), the replay id (8), the key's length (2), the key, and the page id (8). Page −1
 * is the {@link LaneClock}, and the others are the scheduler's.
 */
final class LaneStore implements StateSink {
    static final long CLOCK_PAGE = -1;
    private static final byte FORMAT = 1;

    private final KeyValueStore<Bytes, byte[]> store;
    private final byte[] prefix;

    LaneStore(KeyValueStore<Bytes, byte[]> store, LaneId id) {
        this.store = store;
        byte[] key = id.key().getBytes(StandardCharsets.UTF_8);
        prefix = ByteBuffer.allocate(1 + Long.BYTES + Short.BYTES + key.length)
                .put(FORMAT)
                .putLong(id.replay())
                .putShort((short) key.length)
                .put(key)
                .array();
    }

    /** Hands out each lane in {@code store} with its pages. */
    static void forEach(KeyValueStore<Bytes, byte[]> store, BiConsumer<LaneId, Map<Long, byte[]>> lanes) {
        LaneId current = null;
        Map<Long, byte[]> pages = new HashMap<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.all()) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                ByteBuffer in = ByteBuffer.wrap(entry.key.get());
                LaneClock.checkFormat(in.get(), FORMAT);
                long replay = in.getLong();
                byte[] key = new byte[in.getShort()];
                in.get(key);
                LaneId id = new LaneId(new String(key, StandardCharsets.UTF_8), replay);
                if (current != null && !id.equals(current)) {
                    lanes.accept(current, pages);
                    pages = new HashMap<>();
                }
                current = id;
                pages.put(in.getLong(), entry.value);
            }
        }
        if (current != null) {
            lanes.accept(current, pages);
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
