package las.traces.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The times of one file that are plain numbers: since the epoch, a spreadsheet's days, or the digits of a date. */
final class NumericTimes {
    private static final String EPOCH = "epoch";
    private static final String EXCEL = "excel";

    /** For each unit, the power of ten that makes it milliseconds. */
    private static final Map<String, Integer> EPOCH_UNITS =
            Map.of("epoch-s", 3, "epoch-ms", 0, "epoch-us", -3, "epoch-ns", -6);

    private static final Pattern UNIT_IN_NAME = Pattern.compile(
            "(?:.*[^a-z])(?:(?<ms>ms|millis|milliseconds)|(?<us>us|µs|micros|microseconds)|(?<ns>ns|nanos?|nanoseconds))\\W?");
    private static final long YEAR_1990 = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();
    private static final long YEAR_2100 = Instant.parse("2100-01-01T00:00:00Z").toEpochMilli();

    private static final LocalDateTime EXCEL_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
    private static final Pattern NUMBER = Pattern.compile("\\d{1,20}([.,]\\d{1,30})?([eE]\\+?\\d{1,2})?");

    private final @Nullable String format;

    /** The power of ten that makes a number milliseconds; null when its size has to tell. */
    private @Nullable Integer unit;

    private boolean compactHours;
    private long numbers;
    private long oddNumbers;

    NumericTimes(@Nullable String format) {
        this.format = format;
        unit = format == null ? null : EPOCH_UNITS.get(format);
    }

    /** Whether {@code format} names a kind of number. */
    static boolean isFormat(String format) {
        return format.equals(EPOCH) || format.equals(EXCEL) || EPOCH_UNITS.containsKey(format);
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /**
     * The digits of a date that a program has written as a floating-point number, such as 2024031310.0 or 2.024031310E9.
     * Any other text comes back as it is.
     */
    static String wholeDigits(String text) {
        boolean mayBeDate = text.startsWith("20") || text.startsWith("19") || text.startsWith("2.");
        if (!mayBeDate || text.chars().allMatch(Character::isDigit) || !isNumber(text)) {
            return text;
        }
        BigDecimal number = decimal(text).stripTrailingZeros();
        return number.scale() <= 0 ? number.toPlainString() : text;
    }

    /** Learns from the first times of the file, and the name that they stand under. */
    void settle(String name, List<Sample> samples) {
        compactHours = format == null && areCompactHours(samples);
        Matcher named =
                UNIT_IN_NAME.matcher(name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toLowerCase(Locale.ROOT));
        // A number of a recent time shows its own unit, whatever the name says.
        boolean offsets = samples.stream().limit(1).anyMatch(time -> time.text().matches("\\d{1,8}([.,]\\d+)?"));
        if (format == null && offsets && named.matches()) {
            unit = named.group("ms") != null ? 0 : named.group("us") != null ? -3 : -6;
        }
    }

    /** One number that is no date and hour shows that all are epoch times. */
    private static boolean areCompactHours(List<Sample> samples) {
        List<String> texts = samples.stream().map(Sample::text).toList();
        return texts.stream().limit(5).filter(NumericTimes::isCompactHour).count() > 1
                && texts.stream().allMatch(text -> isCompactHour(text) || !isNumber(text));
    }

    private static boolean isCompactHour(String text) {
        return Spellings.COMPACT_HOUR.matcher(wholeDigits(text)).matches();
    }

    /** The number in the spelling {@link Spellings#COMPACT}, or null unless it is the digits of a date. */
    @Nullable
    String asDate(String number) {
        if (EPOCH.equals(format) || unit != null) {
            return null;
        }
        String digits = wholeDigits(number) + (compactHours && isCompactHour(number) ? "00" : "");
        return Spellings.COMPACT.matcher(digits).matches() ? digits : null;
    }

    boolean areExcelDays() {
        return EXCEL.equals(format);
    }

    static LocalDateTime excelTime(String number) {
        // Spreadsheets store a fraction of a day, so a whole second comes back a little early or late.
        BigDecimal seconds =
                decimal(number).multiply(BigDecimal.valueOf(86_400)).setScale(0, RoundingMode.HALF_UP);
        return EXCEL_EPOCH.plusSeconds(seconds.longValueExact());
    }

    /** The unit follows from the size: seconds up to the year 5138, then milli-, micro- and nanoseconds. */
    long epochMillis(String text) {
        BigDecimal number = decimal(text);
        int digits = number.precision() - number.scale();
        int shift = unit != null ? unit : digits <= 11 ? 3 : digits <= 14 ? 0 : digits <= 17 ? -3 : -6;
        long millis =
                number.scaleByPowerOfTen(shift).setScale(0, RoundingMode.FLOOR).longValueExact();
        numbers++;
        oddNumbers += format == null && unit == null && (millis < YEAR_1990 || millis > YEAR_2100) ? 1 : 0;
        return millis;
    }

    /** Whether many were of a size that does not show their unit, such as offsets from a start. */
    boolean guessedUnit() {
        return oddNumbers > 1 && 10 * oddNumbers >= numbers;
    }

    private static BigDecimal decimal(String number) {
        return new BigDecimal(number.replace(',', '.'));
    }
}
