package las.stream.roster;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import las.core.BadInputException;
import las.schemas.ServiceException;
import las.stream.settings.Flags;
import las.stream.settings.SettingsJson;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the records of the settings topic add up to. The key {@code in-force} holds the settings that an instance last ran
 * with. The key {@code instance/ID} holds an {@link Instance}, from when it asks to join until it stops or is struck off.
 */
final class Roster {
    static final String IN_FORCE = "in-force";

    private static final String INSTANCE = "instance/";

    /**
     * The latest record of an instance.
     *
     * @param ticket the offset at which it asked to join. Of two instances that disagree, the lower ticket stays.
     * @param running whether it has restored its state, so that its settings can no longer be refused
     */
    record Entry(Instance instance, long ticket, boolean running, long offset, long sentMillis) {}

    private final String topic;
    private final Map<String, Entry> entries = new HashMap<>();
    private final Map<String, Long> removals = new HashMap<>();
    private final Set<String> ofALaterRelease = new HashSet<>();
    private @Nullable Flags inForce;

    Roster(String topic) {
        this.topic = topic;
    }

    static String keyOf(Instance instance) {
        return INSTANCE + instance.id();
    }

    /** A record that asks to join has no {@code ticket} yet. */
    static byte[] valueOf(Instance instance, @Nullable Long ticket, boolean running) {
        return SettingsJson.bytes(instance.toJson().put("ticket", ticket).put("running", running));
    }

    /** A record that cannot be read counts as a removal, which is what compaction will make of its key's earlier ones. */
    void add(ConsumerRecord<String, byte[]> record) {
        String key = String.valueOf(record.key());
        if (!key.equals(IN_FORCE) && !key.startsWith(INSTANCE)) {
            return;
        }
        entries.remove(key);
        ofALaterRelease.remove(key);
        inForce = key.equals(IN_FORCE) ? null : inForce;
        if (record.value() == null || !read(key, record)) {
            removals.put(key, record.offset());
        }
    }

    private boolean read(String key, ConsumerRecord<String, byte[]> record) {
        try {
            JsonNode value = SettingsJson.parse(record.value());
            if (SettingsJson.isOfALaterRelease(value)) {
                ofALaterRelease.add(key);
            } else if (key.equals(IN_FORCE)) {
                inForce = SettingsJson.flags(value);
            } else {
                entries.put(
                        key,
                        new Entry(
                                Instance.of(key.substring(INSTANCE.length()), value),
                                value.path("ticket").asLong(record.offset()),
                                value.path("running").asBoolean(),
                                record.offset(),
                                record.timestamp()));
            }
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** Throws if the topic holds what this release cannot understand. */
    void checkFormat() {
        if (!ofALaterRelease.isEmpty()) {
            throw new ServiceException("the topic " + topic + " holds settings in a later format than "
                    + SettingsJson.FORMAT + ". Run the release that wrote them, or a later one.");
        }
    }

    Optional<Flags> inForce() {
        return Optional.ofNullable(inForce);
    }

    /** By ticket. An instance that has crashed is still among them. */
    List<Entry> entries() {
        return entries.values().stream()
                .sorted(Comparator.comparingLong(Entry::ticket))
                .toList();
    }

    boolean wasStruckOffAfter(Instance instance, long offset) {
        return removals.getOrDefault(keyOf(instance), -1L) > offset;
    }
}
