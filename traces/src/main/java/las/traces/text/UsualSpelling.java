package las.traces.text;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How most times of a file are spelled, which shows when one is cut short: {@code 2025-03-1} is a date, but not among
 * {@code 2025-03-18T09:00:00Z}. A <em>shape</em> is a spelling with 0 for each digit, and without parts of a second.
 */
final class UsualSpelling {
    static final UsualSpelling UNKNOWN = new UsualSpelling("", Set.of());

    private static final int TIMES_JUDGED = 2000;

    private final String usual;

    /** Shapes that the file has more than once, as when midnight is written as the date alone. */
    private final Set<String> accepted;

    private UsualSpelling(String usual, Set<String> accepted) {
        this.usual = usual;
        this.accepted = accepted;
    }

    static UsualSpelling of(List<Sample> times) {
        Map<String, Long> counts = times.stream()
                .limit(TIMES_JUDGED)
                .collect(Collectors.groupingBy(time -> shape(time.text()), TreeMap::new, Collectors.counting()));
        String usual = counts.keySet().stream()
                .max(Comparator.comparing((String shape) -> counts.getOrDefault(shape, 0L))
                        .thenComparing(String::length))
                .orElse("");
        // Where the last number is written with no leading zero, one digit is a whole number.
        boolean padded = usual.contains(":")
                || times.stream()
                        .limit(TIMES_JUDGED)
                        .anyMatch(time -> time.text().matches(".*\\D0\\d.*"));
        if (!padded || Times.isNumber(usual)) {
            return UNKNOWN;
        }
        counts.entrySet()
                .removeIf(
                        shape -> shape.getValue() < 2 || (usual.contains(":") && splitsNumber(usual, shape.getKey())));
        return new UsualSpelling(usual, counts.keySet());
    }

    /** Between two numbers, a time counts as cut only with {@code endsLine}, where the line itself may have been cut. */
    boolean isCutShort(String text, boolean endsLine) {
        if (text.length() >= usual.length() || text.isEmpty()) {
            return false;
        }
        String shape = shape(text);
        return usual.startsWith(shape) && !accepted.contains(shape) && (endsLine || splitsNumber(usual, shape));
    }

    private static boolean splitsNumber(String usual, String shape) {
        return usual.startsWith("00", shape.length() - 1) && usual.startsWith(shape);
    }

    private static String shape(String text) {
        char[] shape = text.toCharArray();
        for (int i = 0; i < shape.length; i++) {
            shape[i] = Character.isDigit(shape[i]) ? '0' : shape[i];
        }
        String digits = new String(shape);
        return digits.contains(":00.") || digits.contains(":00,") ? digits.replaceFirst("(?<=:00)[.,]0+", "") : digits;
    }
}
