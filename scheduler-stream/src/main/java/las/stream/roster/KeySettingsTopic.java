package las.stream.roster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import las.core.BadInputException;
import las.core.internal.text.Printable;
import las.schemas.Cluster;
import las.schemas.Refusals;
import las.schemas.TopicSetup;
import las.stream.settings.Flags;
import las.stream.settings.SchedulerSettings;
import las.stream.settings.SettingsJson;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/** The compacted topic in which each record holds all of one key's own settings. It can be used with no scheduler running. */
public final class KeySettingsTopic {
    private static final int NAMED_MISFITS = 5;

    /**
     * What the topic says of one key.
     *
     * @param flags those of its latest good record
     * @param problem why a later record is bad; null if there is none
     */
    public record Own(Flags flags, @Nullable String problem) {
        public static final Own NONE = new Own(Flags.NONE, null);
    }

    private record Place(int partition, long sentMillis) {}

    private KeySettingsTopic() {}

    /** The keys that have settings of their own, or a bad record. {@code check} throws for flags that do not fit. */
    public static SortedMap<String, Own> read(Cluster cluster, Consumer<Flags> check) {
        String topic = cluster.topics().keySettings();
        TopicSetup.Access access = TopicSetup.access(cluster, topic);
        if (access.refused()) {
            throw Refusals.of(AclOperation.READ, topic);
        }
        SortedMap<String, Own> keys = new TreeMap<>();
        Map<String, Place> places = new HashMap<>();
        if (access.partitions() > 0) {
            try (TopicReader reader = new TopicReader(cluster, topic, access.partitions(), record -> {
                if (record.key() != null && isLatest(record, places)) {
                    keys.put(record.key(), after(keys.getOrDefault(record.key(), Own.NONE), record, check));
                }
            })) {
                reader.readToEnd();
            }
        }
        keys.values().removeIf(Own.NONE::equals);
        return keys;
    }

    /** Clients that hash keys differently put one key in several partitions, which are read in any order. */
    private static boolean isLatest(ConsumerRecord<String, byte[]> record, Map<String, Place> places) {
        Place last = places.get(record.key());
        boolean latest =
                last == null || last.partition() == record.partition() || last.sentMillis() <= record.timestamp();
        if (latest) {
            places.put(record.key(), new Place(record.partition(), record.timestamp()));
        }
        return latest;
    }

    private static Own after(Own before, ConsumerRecord<String, byte[]> record, Consumer<Flags> check) {
        try {
            Flags flags = SettingsJson.ofAKey(record.value());
            check.accept(flags);
            return new Own(flags, null);
        } catch (BadInputException e) {
            return new Own(before.flags(), e.getMessage());
        }
    }

    /** No flags are written as a record too, since compaction may drop a tombstone before the scheduler has read it. */
    public static void write(Cluster cluster, String key, Flags flags) {
        byte[] value = SettingsJson.bytes(SettingsJson.of(flags));
        SettingsJson.checkSizeForAKey(value);
        try (TopicWriter writer = new TopicWriter(cluster, cluster.topics().keySettings(), null)) {
            writer.write(key, value);
        }
    }

    /** Throws if a key's own settings fit the scheduler's flags {@code before}, and do not fit {@code now}. */
    public static void refuseMisfits(Cluster cluster, Flags before, SchedulerSettings now) {
        SchedulerSettings earlier;
        try {
            earlier = SchedulerSettings.of(before);
        } catch (BadInputException e) {
            // No scheduler can have run with them.
            return;
        }
        SortedMap<String, String> misfits = new TreeMap<>();
        read(cluster, earlier::with).forEach((key, own) -> {
            try {
                var unused = now.with(own.flags());
            } catch (BadInputException e) {
                misfits.put(key, String.valueOf(e.getMessage()));
            }
        });
        if (!misfits.isEmpty()) {
            List<String> named = misfits.keySet().stream()
                    .limit(NAMED_MISFITS)
                    .map(key -> "\"" + Printable.of(key) + "\"")
                    .toList();
            throw new BadInputException("the own settings of " + misfits.size() + " key(s) do not fit these options: "
                    + String.join(", ", named) + (misfits.size() > named.size() ? " and others" : "") + ". For "
                    + named.get(0) + ", " + misfits.get(misfits.firstKey())
                    + " First change or clear them with `las settings --key KEY`, which needs no running scheduler.");
        }
    }
}
