package las.stream.state;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * What a partition's state is the result of: the length of its steps, and how far each input topic has been handled.
 *
 * <p>The group's offsets say the latter too, but the broker drops them after a week without members, and the topics are
 * then read again from their start. This page is committed with the state, so it lasts as long. A record counts as handled
 * only if topic id, offset and time of sending all say so, since to skip one wrongly would lose its work.
 */
final class PartitionPage {
    private static final StateId ID = new StateId("", StateId.PARTITION);
    private static final byte FORMAT = 1;
    private static final int USUAL_BYTES = 256;

    /** No record up to {@code offset} was sent after {@code sentMillis}. */
    private static final class Position {
        final String topic;
        final Uuid topicId;
        long offset = -1;
        long sentMillis;

        Position(String topic, Uuid topicId) {
            this.topic = topic;
            this.topicId = topicId;
        }
    }

    private final PageStore store;
    private final long stepMillis;
    private final Position[] positions;
    private final OptionalLong storedStepMillis;
    private boolean changed;

    PartitionPage(KeyValueStore<Bytes, byte[]> pages, long stepMillis, List<String> topics, InputLog log) {
        store = new PageStore(pages, ID);
        this.stepMillis = stepMillis;
        positions = topics.stream()
                .map(topic -> new Position(topic, log.idOf(topic)))
                .toArray(Position[]::new);
        byte[] stored = store.read().get(0L);
        storedStepMillis = stored == null ? OptionalLong.empty() : OptionalLong.of(read(new Unpacker(stored, FORMAT)));
        changed = wasStored() && !hasSameStep();
    }

    private long read(Unpacker in) {
        long step = in.number();
        while (in.hasMore()) {
            Uuid topicId = new Uuid(in.number(), in.number());
            long offset = in.number();
            long sentMillis = in.number();
            for (Position position : positions) {
                if (position.topicId.equals(topicId)) {
                    position.offset = offset;
                    position.sentMillis = sentMillis;
                }
            }
        }
        return step;
    }

    /** False for an empty store, and for one that 0.1.0 wrote. */
    boolean wasStored() {
        return storedStepMillis.isPresent();
    }

    boolean hasSameStep() {
        return storedStepMillis.equals(OptionalLong.of(stepMillis));
    }

    /**
     * Starts the page for states that were stored without one. If the group's offsets are gone as well, all that is left
     * to go by is when the states last had input.
     */
    void startFrom(Map<String, Long> committed, long lastInputMillis, long nowMillis) {
        for (Position position : positions) {
            position.offset = committed.isEmpty() ? Long.MAX_VALUE : committed.getOrDefault(position.topic, 0L) - 1;
            position.sentMillis = committed.isEmpty() ? lastInputMillis : nowMillis;
        }
        changed = true;
    }

    /** Notes a record as handled, and returns false if it was already. */
    boolean handle(String topic, long offset, long sentMillis) {
        for (Position position : positions) {
            if (position.topic.equals(topic)) {
                if (offset <= position.offset && sentMillis <= position.sentMillis) {
                    return false;
                }
                position.offset = offset;
                position.sentMillis = Math.max(position.sentMillis, sentMillis);
                changed = true;
                break;
            }
        }
        return true;
    }

    void save() {
        if (changed) {
            Packer out = new Packer(USUAL_BYTES).format(FORMAT).number(stepMillis);
            for (Position position : positions) {
                out.number(position.topicId.getMostSignificantBits());
                out.number(position.topicId.getLeastSignificantBits());
                out.number(position.offset).number(position.sentMillis);
            }
            store.put(0, out.toBytes());
            changed = false;
        }
    }
}
