package las.traces.text;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** Whether one file writes the day or the month first, in dates such as 03/04/2024. */
final class DayOrder {
    /** Null until it is known. */
    private @Nullable Boolean monthFirst;

    /** {@code pattern} is the user's own, if there is one. */
    DayOrder(@Nullable String pattern) {
        if (pattern != null && pattern.matches("[dM]+\\W[dM]+\\W[yu].*")) {
            monthFirst = pattern.startsWith("M");
        }
    }

    /** Finds out from {@code samples} whether the day or the month comes first, or says that they leave it open. */
    void settle(String file, List<Sample> samples, Predicate<String> fitsUsersPattern) {
        Sample open = null;
        int dayFirstVotes = 0;
        int monthFirstVotes = 0;
        for (Sample sample : monthFirst == null ? samples : List.<Sample>of()) {
            Matcher date = Spellings.NUMERIC.matcher(sample.text());
            if (date.matches() && !fitsUsersPattern.test(sample.text())) {
                int first = Integer.parseInt(date.group("day"));
                int second = Integer.parseInt(date.group("month"));
                if (second > 12) {
                    monthFirstVotes++;
                } else if (first > 12 || date.group("mark").equals(".")) {
                    dayFirstVotes++;
                } else if (open == null && first != second) {
                    open = sample;
                }
            }
        }
        // A slip in one row of a hundred does not reopen the question.
        if (Math.min(dayFirstVotes, monthFirstVotes) * 100 < Math.max(dayFirstVotes, monthFirstVotes)) {
            monthFirst = monthFirstVotes > dayFirstVotes;
        } else if (open != null) {
            throw new BadInputException(file + ":" + open.line() + ": " + eitherOrder(open.text()) + ".");
        }
    }

    boolean isMonthFirst(Matcher date) throws Unreadable {
        if (monthFirst != null) {
            return monthFirst;
        }
        int first = Integer.parseInt(date.group("day"));
        int second = Integer.parseInt(date.group("month"));
        if (first <= 12
                && second <= 12
                && first != second
                && !date.group("mark").equals(".")) {
            throw new Unreadable(eitherOrder(date.group()));
        }
        return second > 12;
    }

    private static String eitherOrder(String text) {
        return Unreadable.quote(text) + " could have the day first or the month first."
                + " Pass --time-format dd/MM/yyyy or MM/dd/yyyy";
    }
}
