package las.backtest.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Figures {
    /** The smallest share that does not round to 0.0%. */
    private static final double SMALLEST_SHARE = 0.0005;

    private Figures() {}

    public static String amount(double value) {
        if (value != 0 && (value < 1e-6 || value >= 1e18)) {
            return scientific(value);
        }
        return value >= 1000
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    public static String scientific(double value) {
        return String.format(Locale.ROOT, "%.3e", value);
    }

    public static String ratio(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** A share of the work. One above 0 is never shown as 0. */
    static String someOf(double part, double whole) {
        return part > 0 && part / whole < SMALLEST_SHARE ? "under 0.1%" : percent(whole == 0 ? 0 : part / whole);
    }

    /** How {@code value} differs from {@code base}, with a sign. */
    public static String change(double value, double base) {
        double change = relative(value, base);
        return (change > 0 ? "+" : "") + percent(change);
    }

    /** The same in words, such as "12.0% less than". */
    static String against(double value, double base, String less, String more) {
        double change = relative(value, base);
        return change == 0 ? "the same as" : percent(Math.abs(change)) + " " + (change < 0 ? less : more);
    }

    /** A difference too small to show is 0. */
    private static double relative(double value, double base) {
        return base == 0 || Math.abs(value / base - 1) < SMALLEST_SHARE ? 0 : value / base - 1;
    }

    /** A length of time in its two largest units, such as 3h 20m. */
    public static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 60) {
            return (seconds < 10 ? amount(Math.round(10 * seconds) / 10.0) : whole) + "s";
        }
        if (whole < 3600) {
            return twoUnits(whole, 60, "m", "s");
        }
        long minutes = Math.round(seconds / 60);
        return minutes < 48 * 60 ? twoUnits(minutes, 60, "h", "m") : twoUnits(Math.round(seconds / 3600), 24, "d", "h");
    }

    private static String twoUnits(long count, int perLarge, String large, String small) {
        return count / perLarge + large + (count % perLarge == 0 ? "" : " " + count % perLarge + small);
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
