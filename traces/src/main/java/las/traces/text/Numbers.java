package las.traces.text;

import java.util.List;
import java.util.regex.Pattern;
import las.core.BadInputException;
import las.core.Series;

/** Reads amounts of work, with a given decimal mark and with or without marks between the thousands. */
public final class Numbers {
    public static final Numbers POINT = new Numbers('.');

    private static final int MAX_LENGTH = 400;
    private static final int MAX_LONG_DIGITS = 18;
    private static final Numbers COMMA = new Numbers(',');
    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?(nan|inf|infinity|∞)");

    private static final Pattern NO_VALUE =
            Pattern.compile("(?i)|nan|n/?a|null|none|undefined|no data|-|#[A-Z/0]+[!?]|#N/A");

    private final char decimal;
    private final Pattern spelling;

    private Numbers(char decimal) {
        this.decimal = decimal;
        String group = "[" + (decimal == '.' ? ',' : '.') + "\\h'’]";
        String whole =
                "(?:\\d+|[1-9]\\d{0,2}(?:" + group + "\\d{3})+|[1-9]\\d?(?:" + group + "\\d\\d)+" + group + "\\d{3})";
        spelling = Pattern.compile(
                "[-+−]?(?:" + whole + "(?:[" + decimal + "]\\d*)?|[" + decimal + "]\\d+)(?:[eE][-+]?\\d{1,4})?");
    }

    public static Numbers with(char decimal) {
        return decimal == ',' ? COMMA : POINT;
    }

    /** Whether {@code text} is a number under either mark. NaN and infinity count, as they belong to a number column. */
    public static boolean looksLikeNumber(String text) {
        return POINT.fits(text) || COMMA.fits(text) || NOT_FINITE.matcher(text).matches();
    }

    /**
     * Finds the decimal mark of a column. A value such as 1,234 leaves it open; so does 1.234, but only where semicolons
     * between the columns hint at a decimal comma.
     */
    public static Numbers settle(String file, List<Sample> column, char delimiter) {
        int pointVotes = 0;
        int commaVotes = 0;
        Sample open = null;
        for (Sample value : column) {
            String text = value.text();
            if (text.indexOf(',') < 0 && text.indexOf('.') < 0) {
                continue;
            }
            if (POINT.fits(text) != COMMA.fits(text)) {
                pointVotes += POINT.fits(text) ? 1 : 0;
                commaVotes += COMMA.fits(text) ? 1 : 0;
            } else if (open == null && POINT.fits(text) && (text.contains(",") || delimiter == ';')) {
                open = value;
            }
        }
        if (pointVotes == commaVotes && open != null) {
            throw new BadInputException(file + ":" + open.line() + ": the mark in " + Unreadable.quote(open.text())
                    + " could set off decimals or thousands. Pass --decimal comma or --decimal point.");
        }
        return commaVotes > pointVotes ? COMMA : POINT;
    }

    /** Whether {@code text} is what exports, spreadsheets and scripts write for a missing number. */
    public static boolean isNoValue(String text) {
        return NO_VALUE.matcher(text).matches();
    }

    public double work(String text) throws Unreadable {
        return checked(value(text), text);
    }

    /** Returns {@code work}, which was spelled as {@code text}, if it is an amount of work. */
    public static double checked(double work, String text) throws Unreadable {
        if (!Series.isWork(work)) {
            throw new Unreadable(
                    "the work " + Unreadable.quote(text) + " is "
                            + (work < 0 ? "negative" : Double.isNaN(work) ? "not a number" : "infinite or above 1e30"),
                    isNoValue(text));
        }
        return work + 0.0;
    }

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private double value(String text) {
        if (text.length() <= MAX_LONG_DIGITS && isDigits(text)) {
            return (double) Long.parseLong(text);
        }
        if (!fits(text)) {
            return NOT_FINITE.matcher(text).matches() && !text.matches("(?i).?nan")
                    ? Double.POSITIVE_INFINITY
                    : Double.NaN;
        }
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == decimal) {
                plain.append('.');
            } else if (c == '−') {
                plain.append('-');
            } else if (Character.isLetterOrDigit(c) || c == '-' || c == '+') {
                plain.append(c);
            }
        }
        return Double.parseDouble(plain.toString());
    }

    private boolean fits(String text) {
        return text.length() <= MAX_LENGTH && spelling.matcher(text).matches();
    }
}
