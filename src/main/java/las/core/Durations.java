package las.core;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as options and messages spell them: {@code 500ms}, {@code 10m}, {@code 1h30m}. */
public final class Durations {
    private static final Map<String, Long> MILLIS =
            Map.of("d", 86_400_000L, "h", 3_600_000L, "m", 60_000L, "s", 1_000L, "ms", 1L);
    private static final Pattern PART = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)(ms|[dhms])");
    private static final Pattern WHOLE = Pattern.compile("(?:" + PART.pattern() + "){1,5}");

    private Durations() {}

    public static Duration parse(String text) {
        String spelled = text.strip().toLowerCase(Locale.ROOT);
        if (spelled.equals("0")) {
            return Duration.ZERO;
        }
        if (!WHOLE.matcher(spelled).matches()) {
            throw new BadInputException(
                    "\"" + text + "\" is not a duration. Give a number and a unit, such as 500ms, 30s, 10m, 2h or 7d.");
        }
        BigDecimal millis = BigDecimal.ZERO;
        for (Matcher part = PART.matcher(spelled); part.find(); ) {
            long unit = MILLIS.getOrDefault(part.group(2), 1L);
            millis = millis.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit)));
        }
        return Duration.ofMillis(millis.longValue());
    }

    /** Spells {@code duration} in the largest unit that divides it. */
    public static String format(Duration duration) {
        long millis = duration.toMillis();
        for (String unit : List.of("d", "h", "m", "s")) {
            long size = MILLIS.getOrDefault(unit, 1L);
            if (millis != 0 && millis % size == 0) {
                return millis / size + unit;
            }
        }
        return millis == 0 ? "0s" : millis + "ms";
    }
}
