package las.stream.waiting;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import las.schemas.SchemaAwaited;
import org.jspecify.annotations.Nullable;

/** The waiting records of one topic that need the same schema, each key's in the order of reading. */
final class Line {
    /** In place of a schema, for records that can be decoded and wait for their turn behind others of their key. */
    static final String TURN = "";

    record Name(String topic, String schema) {}

    /** What the heap holds of a record. Numbers rise in the order of reading. */
    record Entry(String key, long number, long sentMillis, long readMillis, long size) {}

    final Name name;

    /** The last refusal to decode one of these records; null before any try, and after one that went well. */
    @Nullable
    SchemaAwaited awaited;

    /** Whether the log has told of this line, and so must tell of its end. */
    boolean logged;

    private final Map<String, PriorityQueue<Entry>> byKey = new LinkedHashMap<>();
    private int records;
    private long bytes;

    /** No record of the line was read before this. */
    private long oldestMillis = Long.MAX_VALUE;

    Line(Name name) {
        this.name = name;
    }

    boolean waitsForTurn() {
        return name.schema().equals(TURN);
    }

    /** Whether it is worth a try to decode its records. */
    boolean isDue() {
        return awaited == null || awaited.isDue();
    }

    void add(Entry entry) {
        byKey.computeIfAbsent(entry.key(), unused -> new PriorityQueue<>(1, Comparator.comparingLong(Entry::number)))
                .add(entry);
        records++;
        bytes += entry.size();
        oldestMillis = Math.min(oldestMillis, entry.readMillis());
    }

    /** Removes {@code entry}, which must be the first of its key. */
    void remove(Entry entry) {
        PriorityQueue<Entry> ofKey = Objects.requireNonNull(byKey.get(entry.key()));
        ofKey.remove();
        if (ofKey.isEmpty()) {
            byKey.remove(entry.key());
        }
        records--;
        bytes -= entry.size();
    }

    @Nullable
    Entry firstOf(String key) {
        PriorityQueue<Entry> ofKey = byKey.get(key);
        return ofKey == null ? null : ofKey.peek();
    }

    /** The first record of the key that has been in the line longest. The line must not be empty. */
    Entry first() {
        return byKey.values().iterator().next().element();
    }

    /** The first record of each key. */
    Stream<Entry> firsts() {
        return byKey.values().stream().map(PriorityQueue::element);
    }

    /** The keys whose first record was read before {@code millis}. It is quick when it was lately found that none is. */
    List<String> keysWaitingSince(long millis) {
        if (oldestMillis >= millis) {
            return List.of();
        }
        oldestMillis = firsts().mapToLong(Entry::readMillis).min().orElse(Long.MAX_VALUE);
        return firsts().filter(entry -> entry.readMillis() < millis)
                .map(Entry::key)
                .toList();
    }

    int records() {
        return records;
    }

    long bytes() {
        return bytes;
    }
}
