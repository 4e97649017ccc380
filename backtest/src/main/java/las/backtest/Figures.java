package las.backtest;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as people read them, the same in every locale. */
final class Figures {
    private Figures() {}

    static String amount(double value) {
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

    static String energy(double value) {
        return String.format(Locale.ROOT, "%.3e", value);
    }

    static String ratio(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }

    static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** How {@code value} differs from {@code base}, with a sign. */
    static String change(double value, double base) {
        return String.format(Locale.ROOT, "%+.1f%%", base == 0 ? 0 : 100 * (value / base - 1));
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
