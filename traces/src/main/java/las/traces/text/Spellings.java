package las.traces.text;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The usual ways to write a date and a time, and what a text in one of them says. */
final class Spellings {
    /** {@code zone} is null when the text names none. */
    record Written(LocalDateTime local, @Nullable ZoneId zone) {}

    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

    private static final String CLOCK =
            "(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)(?:[:.](?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,12}))?)?"
                    + "(?:\\h*(?<half>[ap])\\.?m\\.?)?";

    /** A zone's name counts only as a remark after an offset: abbreviations such as CST mean several zones. */
    private static final String ZONE = "\\h*(?<utc>z|utc|gmt)?"
            + "(?:(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)(?: [a-z]{3,5}|\\[[^]]+]| \\([^)]+\\))?)?";

    private static final String TIME = "(?:(?:t|[:_]|,?\\h+(?:at )?)" + CLOCK + ZONE + ")?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
    private static final String MONTH = "(?<month>(?:" + String.join("|", MONTHS) + ")[a-z]*)\\.?";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";

    /** Day and month in either order. Its groups are named for day first. */
    static final Pattern NUMERIC = pattern("(?<day>\\d\\d?)(?<mark>[-/.]) ?(?<month>\\d\\d?)\\k<mark> ?" + YEAR + TIME);

    static final Pattern COMPACT = pattern("(?<year>(?:19|20)\\d\\d)(?<month>0[1-9]|1[0-2])(?<day>[0-3]\\d)"
            + "(?:[t _-]?(?<hour>\\d\\d)(?<minute>\\d\\d)(?:(?<second>\\d\\d)(?:\\.(?<fraction>\\d{1,12}))?)?"
            + "(?<half>(?!))?" + ZONE + ")?");

    /** A date and an hour, as Google Analytics exports them. As epoch seconds they would lie in 2033 or later. */
    static final Pattern COMPACT_HOUR = pattern("20[0-3]\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])([01]\\d|2[0-3])");

    static final List<Pattern> DATES = List.of(
            pattern("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + TIME),
            pattern(WEEKDAY + DAY + "\\.?[-/ ]" + MONTH + "[-/, ]+" + YEAR + TIME),
            NUMERIC,
            pattern(WEEKDAY + MONTH + "[- ]+" + DAY + "[-, ]+" + YEAR + TIME),
            pattern(WEEKDAY + MONTH + " +" + DAY + " " + CLOCK + ZONE + " (?<year>\\d{4})"),
            COMPACT);
    static final Pattern CLOCK_ALONE = pattern("\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h*([ap]m|z|[-+][\\d:]+)?");

    /** As syslog writes it. */
    static final Pattern NO_YEAR =
            pattern("((?:" + String.join("|", MONTHS) + ") +\\d\\d?) (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?)");

    private Spellings() {}

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }

    /** Reads a match of one of {@link #DATES}. With {@code swapped}, its group for the day holds the month. */
    static Written read(Matcher parts, boolean swapped) {
        String monthText = parts.group(swapped ? "day" : "month").toLowerCase(Locale.ROOT);
        int month =
                monthText.length() > 2 ? MONTHS.indexOf(monthText.substring(0, 3)) + 1 : Integer.parseInt(monthText);
        int year = number(parts, "year");
        if (parts.group("year").length() == 2) {
            year += year < 69 ? 2000 : 1900;
        }
        int hour = number(parts, "hour");
        if (parts.group("half") != null && hour <= 12) {
            hour = hour % 12 + (parts.group("half").equalsIgnoreCase("p") ? 12 : 0);
        }
        String fraction = Objects.requireNonNullElse(parts.group("fraction"), "") + "000";
        int second = number(parts, "second");
        LocalTime time = LocalTime.of(
                hour == 24 ? 0 : hour,
                number(parts, "minute"),
                second == 60 ? 59 : second,
                Integer.parseInt(fraction.substring(0, 3)) * 1_000_000);
        LocalDate date = LocalDate.of(year, month, number(parts, swapped ? "month" : "day"));
        String offset = parts.group("offset");
        ZoneId named = offset != null
                ? ZoneOffset.of(withTwoDigitHour(offset))
                : parts.group("utc") != null ? ZoneOffset.UTC : null;
        return new Written(date.plusDays(hour / 24).atTime(time), named);
    }

    private static String withTwoDigitHour(String offset) {
        boolean oneDigit = offset.length() == 2 || offset.length() == 4 || offset.charAt(2) == ':';
        return oneDigit ? offset.charAt(0) + "0" + offset.substring(1) : offset;
    }

    private static int number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
