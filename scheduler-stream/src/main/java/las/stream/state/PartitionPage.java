package las.stream.state;

import java.util.List;
import java.util.Map;
import las.core.BadInputException;
import las.core.Settings;
import las.stream.packing.Packer;
import las.stream.packing.Unpacker;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * What must be known of a partition before its keys are read: how many are live, the settings under which all could be
 * opened, and how far each input topic has been handled.
 */
final class PartitionPage {
    private static final StateId ID = new StateId("", StateId.PARTITION);
    private static final byte FORMAT = 1;
    private static final int USUAL_BYTES = 256;

    /**
     * The settings that can make a stored state unfit.
     *
     * @param onlyDeadline the one deadline that the policy can honour, in steps, or 0 if it can honour any
     */
    private record Terms(long stepMillis, int onlyDeadline) {
        static Terms of(Settings settings) {
            try {
                settings.checkOwnDeadline(settings.deadlineSteps() == 1 ? 2 : 1);
                return new Terms(settings.step().toMillis(), 0);
            } catch (BadInputException e) {
                return new Terms(settings.step().toMillis(), settings.deadlineSteps());
            }
        }

        boolean canOpenAllOf(Terms stored) {
            return stepMillis == stored.stepMillis && (onlyDeadline == 0 || onlyDeadline == stored.onlyDeadline);
        }
    }

    private final PageStore store;
    private final Terms terms;
    private final HandledInput[] inputs;
    private @Nullable Terms storedTerms;
    private int liveKeys;
    private boolean changed;

    PartitionPage(KeyValueStore<Bytes, byte[]> pages, Settings settings, List<String> topics, InputLog log) {
        store = new PageStore(pages, ID);
        terms = Terms.of(settings);
        inputs = topics.stream()
                .map(topic -> new HandledInput(topic, log.idOf(topic)))
                .toArray(HandledInput[]::new);
        byte[] stored = store.read().get(0L);
        if (stored != null) {
            Unpacker in = new Unpacker(stored, FORMAT);
            storedTerms = new Terms(in.number(), in.count());
            liveKeys = in.count();
            while (in.hasMore()) {
                HandledInput.read(in, inputs);
            }
            changed = !terms.equals(storedTerms);
        }
    }

    /** False for an empty store, and for one that 0.1.0 wrote. */
    boolean wasStored() {
        return storedTerms != null;
    }

    /** Whether no stored state can be refused, and the count of live keys holds. */
    boolean vouchesForStates() {
        return storedTerms != null && terms.canOpenAllOf(storedTerms);
    }

    int liveKeys() {
        return liveKeys;
    }

    void addLiveKeys(int count) {
        liveKeys += count;
        changed |= count != 0;
    }

    /**
     * Starts the page for states that were stored without one. If the group's offsets are gone as well, all that is left
     * to go by is when the states last had input.
     */
    void startFrom(InputLog log, int partition, long lastInputMillis) {
        Map<String, Long> committed = log.committed(partition);
        Map<String, Long> ends = committed.isEmpty() ? log.ends(partition) : committed;
        for (HandledInput input : inputs) {
            input.assume(ends.getOrDefault(input.topic(), 0L), committed.isEmpty() ? lastInputMillis : Long.MAX_VALUE);
        }
        changed = true;
    }

    /** Notes a record as handled, and returns false if it was already. */
    boolean handle(String topic, long offset, long sentMillis) {
        changed = true;
        for (HandledInput input : inputs) {
            if (input.topic().equals(topic)) {
                return input.handle(offset, sentMillis);
            }
        }
        throw new IllegalArgumentException(topic + " is not an input");
    }

    void save() {
        if (changed) {
            Packer out = new Packer(USUAL_BYTES).format(FORMAT);
            out.number(terms.stepMillis()).number(terms.onlyDeadline()).number(liveKeys);
            for (HandledInput input : inputs) {
                input.write(out);
            }
            store.put(0, out.toBytes());
            changed = false;
        }
    }
}
