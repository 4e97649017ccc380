package las.traces.parse;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.traces.json.Logfmt;
import las.traces.json.RecordKind;
import las.traces.logs.BrightKiteFormat;
import las.traces.logs.CommonFormat;
import las.traces.logs.TextFormat;
import las.traces.logs.W3cFormat;
import las.traces.read.Format;
import las.traces.text.Line;
import las.traces.text.Messages;
import las.traces.text.Times;
import org.jspecify.annotations.Nullable;

/** Counts, for each format, the lines that are requests in it. A server's own messages count for none. */
final class Survey {
    static final int LINES_JUDGED = 200;

    private static final int ENOUGH_REQUESTS = 20;
    private static final Pattern STATUS = Pattern.compile("tatus\\w{0,5}\"?[:=] ?\"?\\d{3}");

    private final List<Line> lines = new ArrayList<>();
    private final Map<Format, Predicate<String>> textFormats = new EnumMap<>(Format.class);
    private final Map<Format, Integer> requests = new EnumMap<>(Format.class);

    /** The lines of JSON and of logfmt, whatever they hold. */
    private final Map<Format, Integer> records = new EnumMap<>(Format.class);

    private int judged;
    private int notices;
    private int recordsOfMessages;

    Survey(List<Line> first, Times times) {
        textFormats.put(Format.BRIGHTKITE, BrightKiteFormat.SHAPE.asMatchPredicate());
        textFormats.put(Format.COMMON, CommonFormat::recognises);
        Stream.of(Format.ALB, Format.ELB, Format.HAPROXY, Format.ENVOY)
                .forEach(format -> textFormats.put(format, new TextFormat(format, times)::recognises));
        // Trying every format is slow, so it stops once the first lines agree.
        for (Line line : first) {
            if (judged < ENOUGH_REQUESTS || !isUnanimous()) {
                judge(line.text());
                judged++;
            }
        }
        lines.addAll(first);
    }

    /** Looks past the first lines for requests, since a log may start with any number of messages. */
    void search(Feed feed) {
        if (found() >= ENOUGH_REQUESTS || lines.size() < LINES_JUDGED) {
            return;
        }
        long last = lines.get(lines.size() - 1).number;
        feed.forEach(line -> {
            if (line.number > last && !line.aside && hasCapitalsOrStatus(line) && found() < ENOUGH_REQUESTS) {
                String text = line.text();
                boolean promising = Messages.mayNameMethod(text)
                        || (text.contains("tatus") && STATUS.matcher(text).find());
                if (promising && countIfRequest(text)) {
                    lines.add(line.copy());
                }
            }
        });
    }

    /** Most messages have neither the capitals of a method nor the "atu" of "status", and need not be decoded. */
    private static boolean hasCapitalsOrStatus(Line line) {
        byte[] bytes = line.bytes;
        // Any three bytes in a row include one of those that are looked at.
        for (int at = line.from + 2; at < line.to - 2; at += 3) {
            byte b = bytes[at];
            boolean capitals = isCapital(b) && (isCapital(bytes[at - 1]) || isCapital(bytes[at + 1]));
            int a = b == 'a' ? at : b == 't' ? at - 1 : b == 'u' ? at - 2 : -1;
            if (capitals || (a >= 0 && bytes[a] == 'a' && bytes[a + 1] == 't' && bytes[a + 2] == 'u')) {
                return true;
            }
        }
        return false;
    }

    private static boolean isCapital(byte b) {
        return b >= 'A' && b <= 'Z';
    }

    private boolean isUnanimous() {
        return requests.entrySet().stream()
                .anyMatch(format -> format.getKey() != Format.TEXT && format.getValue() == judged);
    }

    /** How many of the first lines the counts are of. */
    int judged() {
        return judged;
    }

    private void judge(String text) {
        Format record = recordFormat(text);
        if (record != null) {
            records.merge(record, 1, Integer::sum);
            recordsOfMessages += RecordKind.ofLine(text) == RecordKind.MESSAGE ? 1 : 0;
        }
        if (!countIfRequest(text) && record == null && Messages.isNotice(text)) {
            notices++;
        }
    }

    private static @Nullable Format recordFormat(String text) {
        return RecordKind.startsObject(text) ? Format.JSON : Logfmt.startsPairs(text) ? Format.LOGFMT : null;
    }

    private boolean countIfRequest(String text) {
        if (W3cFormat.isDirective(text)) {
            requests.put(Format.W3C, 2 * LINES_JUDGED);
            return true;
        }
        Format record = recordFormat(text);
        List<Format> formats = record == null
                ? textFormats.entrySet().stream()
                        .filter(format -> format.getValue().test(text))
                        .map(Map.Entry::getKey)
                        .toList()
                : Set.of(RecordKind.REQUEST, RecordKind.PLAIN).contains(RecordKind.ofLine(text))
                        ? List.of(record)
                        : List.of();
        if (formats.isEmpty() && record == null && Messages.namesRequest(text) && !Messages.isNotice(text)) {
            formats = List.of(Format.TEXT);
        }
        formats.forEach(format -> requests.merge(format, 1, Integer::sum));
        return !formats.isEmpty();
    }

    /** The first lines, and the first requests after them. */
    List<Line> lines() {
        return lines;
    }

    int found() {
        return requests.values().stream().mapToInt(Integer::intValue).sum();
    }

    int found(Format format) {
        return requests.getOrDefault(format, 0);
    }

    /** The most lines that are in any one format with a known layout. */
    int known() {
        return Stream.of(Format.values())
                .filter(format -> format != Format.TEXT)
                .mapToInt(format -> Math.max(found(format), records.getOrDefault(format, 0)))
                .max()
                .orElseThrow();
    }

    /** The format with the most requests, or else with the most records. */
    Optional<Format> best() {
        return (requests.isEmpty() ? records : requests)
                .entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** The lines that are spelled as a server's own messages. */
    int notices() {
        return notices;
    }

    /** Whether there are records, and not all of them look like messages. */
    boolean hasOtherRecords() {
        return records.values().stream().mapToInt(Integer::intValue).sum() > recordsOfMessages;
    }
}
