package las.actuator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as a terminal or a program should get them. */
final class Text {
    private static final MathContext SHOWN = new MathContext(6);

    private Text() {}

    /** Six significant digits. */
    static String number(double value) {
        if (!Double.isFinite(value) || (value != 0 && (value < 1e-4 || value >= 1e12))) {
            return String.format(Locale.ROOT, "%.3e", value);
        }
        return BigDecimal.valueOf(value).round(SHOWN).stripTrailingZeros().toPlainString();
    }

    /** Every digit, with no exponent, and no fraction when the value is whole. */
    static String exact(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
