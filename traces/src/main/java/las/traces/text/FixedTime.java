package las.traces.text;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A time in one of the two spellings that most large files have, read by position and so much faster than by a regular
 * expression: {@code 2024-03-13T10:20:30.5+01:00}, and the common log's {@code 13/Mar/2024:10:20:30 +0100}.
 *
 * @param offset null when the text names none
 */
record FixedTime(LocalDateTime local, @Nullable ZoneOffset offset) {
    private static final String ISO = "0000-00-00?00:00:00";
    private static final String COMMON = "00/???/0000:00:00:00 ";
    private static final List<String> MONTHS =
            List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");

    /** Null for any other spelling, and for the hour 24 and a leap second. */
    static @Nullable FixedTime of(String text) {
        if (fits(text, 0, ISO) && (text.charAt(10) == 'T' || text.charAt(10) == ' ')) {
            return withClock(
                    LocalDate.of(number(text, 0, 4), number(text, 5, 2), number(text, 8, 2)), text, 11, ISO.length());
        }
        int month =
                fits(text, 0, COMMON) && text.length() > COMMON.length() ? MONTHS.indexOf(text.substring(3, 6)) + 1 : 0;
        return month == 0
                ? null
                : withClock(LocalDate.of(number(text, 7, 4), month, number(text, 0, 2)), text, 12, COMMON.length());
    }

    private static @Nullable FixedTime withClock(LocalDate date, String text, int clock, int after) {
        int at = after;
        int millis = 0;
        if (after == ISO.length() && fits(text, at, ".0")) {
            at++;
            for (int worth = 100; fits(text, at, "0"); worth /= 10) {
                millis += worth * number(text, at++, 1);
            }
        }
        int hour = number(text, clock, 2);
        int second = number(text, clock + 6, 2);
        ZoneOffset offset = offset(text, at);
        return hour > 23 || second > 59 || (offset == null && at < text.length())
                ? null
                : new FixedTime(date.atTime(hour, number(text, clock + 3, 2), second, millis * 1_000_000), offset);
    }

    private static @Nullable ZoneOffset offset(String text, int at) {
        int length = text.length() - at;
        if (length == 1 && text.charAt(at) == 'Z') {
            return ZoneOffset.UTC;
        }
        int sign = text.startsWith("+", at) ? 1 : text.startsWith("-", at) ? -1 : 0;
        return sign != 0
                        && ((length == 5 && fits(text, at + 1, "0000")) || (length == 6 && fits(text, at + 1, "00:00")))
                ? ZoneOffset.ofHoursMinutes(sign * number(text, at + 1, 2), sign * number(text, text.length() - 2, 2))
                : null;
    }

    /** In {@code shape}, 0 stands for a digit and ? for any character. */
    private static boolean fits(String text, int at, String shape) {
        if (text.length() < at + shape.length()) {
            return false;
        }
        for (int i = 0; i < shape.length(); i++) {
            char c = text.charAt(at + i);
            char wanted = shape.charAt(i);
            if (wanted == '0' ? c < '0' || c > '9' : wanted != '?' && c != wanted) {
                return false;
            }
        }
        return true;
    }

    private static int number(String text, int at, int digits) {
        return Integer.parseInt(text, at, at + digits, 10);
    }
}
