package las.backtest.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
public final class Figures {
    private Figures() {}

    public static String amount(double value) {
        if (value != 0 && (value < 1e-3 || value >= 1e13)) {
            return energy(value);
        }
        return value >= 1000
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    public static String energy(double value) {
        return String.format(Locale.ROOT, "%.3e", value);
    }

    public static String ratio(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** How {@code value} differs from {@code base}, with a sign. */
    public static String change(double value, double base) {
        return String.format(Locale.ROOT, "%+.1f%%", base == 0 ? 0 : 100 * (value / base - 1));
    }

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
