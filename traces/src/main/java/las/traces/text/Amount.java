package las.traces.text;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with the unit that a dashboard or a log wrote after it: {@code 1.20 K}, {@code 3 req/s}, {@code 250ms}.
 *
 * @param number as it was spelled
 * @param factor makes it plain units, bytes or seconds
 * @param perMillis the time that a rate is given for, or 0 when it is no rate
 * @param physical true for a size or a duration, which may describe one request
 */
public record Amount(String number, BigDecimal factor, long perMillis, boolean physical) {
    private static final int MAX_LENGTH = 60;
    private static final Pattern PARTS = Pattern.compile(
            "(?<number>[-+−]?[\\d.,][\\d.,'’\\h]*?(?:[eE][-+]?\\d+)?)\\h*(?<unit>[\\p{L}/][\\p{L}/\\h]*)");

    /** Grafana writes a billion as "Bil", and before the unit of a rate as "B". */
    private static final Pattern COUNTED = Pattern.compile(
            "(?:(?<scale>Mil|Bil|Tri|Quadr|[kKMGT]|B(?= ))\\h*)?"
                    + "(?i:c|ops?|reqs?|requests?|rd|wr|io|evt|events?|msgs?|messages?|rec|rows?|hits?|jobs?|calls?|tokens?|p)?");

    private static final Pattern BYTES = Pattern.compile("(?<scale>[kKMGTP])?(?<binary>i)?(?:B|b|[bB]ytes?|bits?)");
    private static final Pattern RATE = Pattern.compile(
            "(?<what>.*?)\\h*(?:(?:/|per )(?<per>s|sec|second|m|min|minute|h|hr|hour)|(?i:(?:req|io|[rqtwco])?p(?<short>[sm])))");

    /** How Go spells a minute or more. */
    private static final Pattern LONG_DURATION =
            Pattern.compile("(?:(\\d{1,6})h)?(\\d\\d?)m(\\d\\d?(?:\\.\\d{1,9})?)s");

    private static final Map<String, Integer> THOUSANDS =
            Map.of("k", 1, "m", 2, "mil", 2, "g", 3, "b", 3, "bil", 3, "t", 4, "tri", 4, "p", 5, "quadr", 5);
    private static final Map<String, String> SECONDS = Map.of(
            "ns", "1e-9", "us", "1e-6", "µs", "1e-6", "μs", "1e-6", "ms", "1e-3", "s", "1", "sec", "1", "min", "60",
            "hour", "3600", "day", "86400");

    /** Text with no unit that is known stays whole as the {@link #number}, which it may turn out not to be. */
    public static Amount of(String text) {
        boolean mayHaveUnit =
                !text.isEmpty() && text.length() <= MAX_LENGTH && Character.isLetter(text.charAt(text.length() - 1));
        Amount amount = mayHaveUnit ? withUnit(text) : null;
        return amount == null ? new Amount(text, BigDecimal.ONE, 0, false) : amount;
    }

    /** Whether {@code text} is a number, with or without a unit. */
    public static boolean isOne(String text) {
        return Numbers.looksLikeNumber(of(text).number);
    }

    public double work(Numbers numbers) throws Unreadable {
        double work = numbers.work(number);
        if (factor.compareTo(BigDecimal.ONE) == 0) {
            return work;
        }
        return Numbers.checked(BigDecimal.valueOf(work).multiply(factor).doubleValue(), number);
    }

    private static @Nullable Amount withUnit(String text) {
        Matcher parts = PARTS.matcher(text);
        if (!parts.matches()) {
            return longDuration(text);
        }
        String number = parts.group("number");
        String unit = parts.group("unit");
        String seconds = SECONDS.getOrDefault(unit, SECONDS.get(unit.replaceFirst("(?<=...)s$", "")));
        if (seconds != null) {
            return new Amount(number, new BigDecimal(seconds), 0, true);
        }
        Matcher rate = RATE.matcher(unit);
        if (!rate.matches()) {
            return scaled(number, unit, 0);
        }
        char per = Character.toLowerCase(Objects.requireNonNullElse(rate.group("per"), rate.group("short"))
                .charAt(0));
        return scaled(number, rate.group("what"), per == 's' ? 1000 : per == 'm' ? 60_000 : 3_600_000);
    }

    private static @Nullable Amount scaled(String number, String unit, long perMillis) {
        Matcher bytes = BYTES.matcher(unit);
        if (bytes.matches()) {
            return new Amount(
                    number, power(bytes.group("binary") == null ? 1000 : 1024, bytes.group("scale")), perMillis, true);
        }
        Matcher counted = COUNTED.matcher(unit);
        return counted.matches() ? new Amount(number, power(1000, counted.group("scale")), perMillis, false) : null;
    }

    private static BigDecimal power(int base, @Nullable String scale) {
        return BigDecimal.valueOf(base)
                .pow(scale == null ? 0 : THOUSANDS.getOrDefault(scale.toLowerCase(Locale.ROOT), 0));
    }

    private static @Nullable Amount longDuration(String text) {
        Matcher parts = LONG_DURATION.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        long minutes =
                60 * Long.parseLong(Objects.requireNonNullElse(parts.group(1), "0")) + Long.parseLong(parts.group(2));
        return new Amount("1", new BigDecimal(parts.group(3)).add(BigDecimal.valueOf(60 * minutes)), 0, true);
    }
}
