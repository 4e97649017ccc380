package las.stream.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import las.stream.waiting.Line.Entry;

/** All the {@link Line}s of one partition, and the bounds on what they hold. No line is empty. */
final class Lines {
    static final int MOST_SCHEMAS = 100;

    // For one line. All together may hold twice as much, so that one schema cannot take the room of the rest.
    static final int MOST_RECORDS = 100_000;
    static final long MOST_BYTES = 32L << 20;

    private final Map<Line.Name, Line> byName = new LinkedHashMap<>();

    /** The lines in which each key has records. */
    private final Map<String, List<Line>> byKey = new HashMap<>();

    private int records;
    private long bytes;

    boolean isEmpty() {
        return records == 0;
    }

    int records() {
        return records;
    }

    /** A copy, since taking records up changes the lines. */
    List<Line> all() {
        return List.copyOf(byName.values());
    }

    /** A copy too. */
    List<Line> of(String key) {
        return List.copyOf(byKey.getOrDefault(key, List.of()));
    }

    /**
     * The bound that one more record would pass, in words. A key's first record is not held to the bound of its line, since
     * it is what tells that the key has work.
     */
    Optional<String> boundAgainst(Line.Name name, Entry entry) {
        Line line = byName.get(name);
        if (line == null && !name.schema().equals(Line.TURN) && schemas() >= MOST_SCHEMAS) {
            return Optional.of("records of " + MOST_SCHEMAS + " other schemas");
        }
        if (line != null
                && line.firstOf(entry.key()) != null
                && (line.records() >= MOST_RECORDS || line.bytes() + entry.size() > MOST_BYTES)) {
            return Optional.of(amount(1) + " like it");
        }
        return records >= 2 * MOST_RECORDS || bytes + entry.size() > 2 * MOST_BYTES
                ? Optional.of(amount(2))
                : Optional.empty();
    }

    private long schemas() {
        return byName.values().stream().filter(line -> !line.waitsForTurn()).count();
    }

    private static String amount(int lines) {
        return lines * MOST_RECORDS + " records or " + ((lines * MOST_BYTES) >> 20) + " MiB";
    }

    Line add(Line.Name name, Entry entry) {
        Line line = byName.computeIfAbsent(name, Line::new);
        if (line.firstOf(entry.key()) == null) {
            byKey.computeIfAbsent(entry.key(), unused -> new ArrayList<>(1)).add(line);
        }
        line.add(entry);
        records++;
        bytes += entry.size();
        return line;
    }

    /** Removes {@code entry}, which must be the first of its key in {@code line}. */
    void remove(Line line, Entry entry) {
        line.remove(entry);
        records--;
        bytes -= entry.size();
        if (line.firstOf(entry.key()) == null) {
            byKey.computeIfPresent(entry.key(), (key, lines) -> {
                lines.remove(line);
                return lines.isEmpty() ? null : lines;
            });
        }
        if (line.records() == 0) {
            byName.remove(line.name);
        }
    }
}
