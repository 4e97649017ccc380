package las.producer.tail;

import java.util.List;
import java.util.Map;

/**
 * What a position file holds.
 *
 * @param format the version of this stored format
 * @param scope the topic and the key that the requests went to; positions are shared only within one
 * @param lookedAtMillis when files were last looked for
 * @param globs the globs of that look; a file that matches one and has no position has appeared since
 * @param logs by absolute path. Format 1 had one position and no path, which reads as {@link #UNNAMED}.
 */
record Positions(int format, String scope, long lookedAtMillis, List<String> globs, Map<String, Position> logs) {
    static final int FORMAT = 2;
    static final String UNNAMED = "";

    static Positions of(String log, Position position) {
        return new Positions(FORMAT, "", position.seenAtMillis(), List.of(), Map.of(log, position));
    }

    /** Whether more than the times differ. */
    boolean hasMovedFrom(Positions earlier) {
        return logs.size() != earlier.logs.size()
                || logs.entrySet().stream().anyMatch(log -> {
                    Position before = earlier.logs.get(log.getKey());
                    return before == null
                            || !before.open().equals(log.getValue().open());
                });
    }
}
