package las.stream.state;

import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads a partition's states from the store, the live ones a few at a time. To read a large store at one go would hold up
 * the thread's other partitions, and outlast their open transaction.
 */
final class StoredStates {
    private final KeyValueStore<Bytes, byte[]> store;
    private final BiConsumer<StateId, Map<Long, byte[]>> states;

    /** The store key from which live states are still to be read; null once all are. */
    private @Nullable Bytes unread = PageStore.FIRST_LIVE_KEY;

    /** {@code states} is handed each state with its pages. A state that was {@link #readNow read early} comes again. */
    StoredStates(KeyValueStore<Bytes, byte[]> store, BiConsumer<StateId, Map<Long, byte[]>> states) {
        this.store = store;
        this.states = states;
    }

    /** Reads all that is not a live key's state. A key of a later format is among those, and is refused. */
    void readOthers() {
        PageStore.forEach(store, PageStore.AFTER_LIVE_KEYS, null, () -> true, (id, pages) -> {
            if (id.replay() != StateId.PARTITION && id.replay() != StateId.SETTINGS && id.replay() != StateId.WAITING) {
                states.accept(id, pages);
            }
        });
    }

    void readLive(BooleanSupplier goesOn) {
        if (unread != null) {
            unread = PageStore.forEach(store, unread, PageStore.AFTER_LIVE_KEYS, goesOn, states);
        }
    }

    /** Reads a live state out of turn, if it may still be in the store alone. */
    void readNow(StateId id) {
        if (unread != null && id.isLive()) {
            Map<Long, byte[]> pages = new PageStore(store, id).read();
            if (!pages.isEmpty()) {
                states.accept(id, pages);
            }
        }
    }

    boolean isRead() {
        return unread == null;
    }
}
