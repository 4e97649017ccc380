package las.traces.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.core.BadInputException;
import org.jspecify.annotations.Nullable;

/** Reads the times of one file, in the usual spellings, as milliseconds since the Unix epoch. */
public final class Times {
    /** The format of a table's times that count steps. The table reads those itself. */
    public static final String STEPS = "steps";

    private static final String EPOCH = "epoch";
    private static final String EXCEL = "excel";

    /** For each unit, the power of ten that makes it milliseconds. */
    private static final Map<String, Integer> EPOCH_UNITS =
            Map.of("epoch-s", 3, "epoch-ms", 0, "epoch-us", -3, "epoch-ns", -6);

    private static final Pattern UNIT_IN_NAME = Pattern.compile(
            "(?:.*[^a-z])(?:(?<ms>ms|millis|milliseconds)|(?<us>us|µs|micros|microseconds)|(?<ns>ns|nanos?|nanoseconds))\\W?");
    private static final long YEAR_1990 = Instant.parse("1990-01-01T00:00:00Z").toEpochMilli();
    private static final long YEAR_2100 = Instant.parse("2100-01-01T00:00:00Z").toEpochMilli();

    private static final int MAX_LENGTH = 80;
    private static final int DATE_LENGTH = "2024-03-13".length();
    private static final long MIN_MILLIS = -62_135_596_800_000L;
    private static final long MAX_MILLIS = 253_402_300_799_999L;
    private static final long DISORDER_MILLIS = 600_000;
    private static final LocalDateTime EXCEL_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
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
    private static final Pattern NUMERIC =
            pattern("(?<day>\\d\\d?)(?<mark>[-/.]) ?(?<month>\\d\\d?)\\k<mark> ?" + YEAR + TIME);

    private static final Pattern COMPACT = pattern("(?<year>(?:19|20)\\d\\d)(?<month>0[1-9]|1[0-2])(?<day>[0-3]\\d)"
            + "(?:[t _-]?(?<hour>\\d\\d)(?<minute>\\d\\d)(?:(?<second>\\d\\d)(?:\\.(?<fraction>\\d{1,12}))?)?"
            + "(?<half>(?!))?" + ZONE + ")?");

    /** A date and an hour, as Google Analytics exports them. As epoch seconds they would lie in 2033 or later. */
    private static final Pattern COMPACT_HOUR =
            pattern("20[0-3]\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])([01]\\d|2[0-3])");

    private static final List<Pattern> SPELLINGS = List.of(
            pattern("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + TIME),
            pattern(WEEKDAY + DAY + "\\.?[-/ ]" + MONTH + "[-/, ]+" + YEAR + TIME),
            NUMERIC,
            pattern(WEEKDAY + MONTH + "[- ]+" + DAY + "[-, ]+" + YEAR + TIME),
            pattern(WEEKDAY + MONTH + " +" + DAY + " " + CLOCK + ZONE + " (?<year>\\d{4})"),
            COMPACT);
    private static final Pattern NUMBER = Pattern.compile("\\d{1,20}([.,]\\d{1,30})?([eE]\\+?\\d{1,2})?");

    private static final Pattern CLOCK_ALONE = pattern("\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h*([ap]m|z|[-+][\\d:]+)?");

    /** As syslog writes it. */
    private static final Pattern NO_YEAR =
            pattern("((?:" + String.join("|", MONTHS) + ") +\\d\\d?) (\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?)");

    private final ZoneId zone;
    private final @Nullable String format;
    private final @Nullable DateTimeFormatter formatter;

    /** Null until {@link #settle} has found out whether 03/04 is in March. */
    private @Nullable Boolean monthFirst;

    /** The power of ten that makes a number milliseconds; null when its size has to tell. */
    private @Nullable Integer unit;

    private UsualSpelling usual = UsualSpelling.UNKNOWN;
    private long numbers;
    private long oddNumbers;
    private boolean compactHours;
    private boolean guessedYear;
    private boolean metDate;
    private boolean metClock;
    private long earlierMillis;
    private long laterMillis;
    private String lastText = "";
    private long lastMillis = MIN_MILLIS;

    /** {@code format} is a java.time pattern, "excel", "epoch" or an epoch with its unit. It is tried before all else. */
    public Times(ZoneId zone, @Nullable String format) {
        this.zone = zone;
        this.format = format;
        unit = format == null ? null : EPOCH_UNITS.get(format);
        try {
            formatter = format == null
                            || unit != null
                            || List.of(EPOCH, EXCEL, STEPS).contains(format)
                    ? null
                    : new DateTimeFormatterBuilder()
                            .parseCaseInsensitive()
                            .appendPattern(
                                    format.replaceAll("(?<!y)yyyy(?!y)", "uuuu").replaceAll("(?<!y)yy(?!y)", "uu"))
                            .toFormatter(Locale.ENGLISH)
                            .withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--time-format: " + e.getMessage()
                            + ". Give a pattern such as dd/MM/yyyy HH:mm, or epoch, epoch-s, epoch-ms, epoch-us, epoch-ns, excel or steps.",
                    e);
        }
        if (formatter != null && format != null && format.matches("[dM]+\\W[dM]+\\W[yu].*")) {
            monthFirst = format.startsWith("M");
        }
    }

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }

    public static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** Whether {@code text} is a time of day with no date. */
    public static boolean isClock(String text) {
        return CLOCK_ALONE.matcher(text).matches();
    }

    public static boolean lacksYear(String text) {
        return !text.isEmpty()
                && Character.isLetter(text.charAt(0))
                && NO_YEAR.matcher(text).matches();
    }

    /** Whether {@code text} is spelled as a date, other than as a plain number. */
    public boolean looksLikeDate(String text) {
        return text.length() <= MAX_LENGTH
                && (byPattern(text) != null
                        || (!isNumber(text)
                                && SPELLINGS.stream()
                                        .anyMatch(spelling ->
                                                spelling.matcher(text).matches())));
    }

    /** Learns how the file spells its times, from the first of them and the name that they stand under. */
    public void settle(String file, String name, List<Sample> samples) {
        settleOrder(file, samples);
        usual = UsualSpelling.of(samples);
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
        return samples.stream()
                                .limit(5)
                                .filter(time ->
                                        COMPACT_HOUR.matcher(time.text()).matches())
                                .count()
                        > 1
                && samples.stream()
                        .map(Sample::text)
                        .allMatch(text -> COMPACT_HOUR.matcher(text).matches() || !isNumber(text));
    }

    /** Finds out from {@code samples} whether the day or the month comes first, or says that they leave it open. */
    public void settleOrder(String file, List<Sample> samples) {
        Sample open = null;
        int dayFirstVotes = 0;
        int monthFirstVotes = 0;
        for (Sample sample : monthFirst == null ? samples : List.<Sample>of()) {
            Matcher date = NUMERIC.matcher(sample.text());
            if (date.matches() && byPattern(sample.text()) == null) {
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

    public long parse(String text) throws Unreadable {
        if (text.isEmpty() || !text.equals(lastText)) {
            checkWhole(text, false);
            long millis;
            try {
                millis = read(text);
            } catch (DateTimeException | ArithmeticException e) {
                throw new Unreadable(Unreadable.quote(text) + " is not a time that exists");
            }
            if (millis < MIN_MILLIS || millis > MAX_MILLIS) {
                throw new Unreadable(Unreadable.quote(text) + " is not a time in the years 1 to 9999");
            }
            lastMillis = millis;
            lastText = text;
            metDate = true;
            metClock = metClock || text.length() > DATE_LENGTH || isNumber(text);
        }
        return lastMillis;
    }

    /** Refuses a time that is cut short. {@code endsLine} is true when the line may have been cut right after it. */
    public void checkWhole(String text, boolean endsLine) throws Unreadable {
        if (usual.isCutShort(text, endsLine)) {
            throw new Unreadable("the time " + Unreadable.quote(text) + " is cut short");
        }
    }

    /** Like {@link #parse}, for a log's time, which may lack its year. It is then the latest that is not in the future. */
    public long parseLogged(String text) throws Unreadable {
        if (!lacksYear(text)) {
            return parse(text);
        }
        guessedYear = true;
        ZonedDateTime tomorrow = ZonedDateTime.now(zone).plusDays(1);
        // The 29th of February may lie eight years back.
        for (int year = tomorrow.getYear(); year >= tomorrow.getYear() - 8; year--) {
            OptionalLong millis = tryParse(NO_YEAR.matcher(text).replaceFirst("$1 " + year + " $2"));
            if (millis.isPresent() && millis.getAsLong() <= tomorrow.toInstant().toEpochMilli()) {
                return millis.getAsLong();
            }
        }
        throw new Unreadable(Unreadable.quote(text) + " is not a time that exists");
    }

    /** The first of the moments that the last time can mean. There are two in the hour that occurs twice. */
    public long earlierMillis() {
        return earlierMillis;
    }

    public long laterMillis() {
        return laterMillis;
    }

    /** Whether many times were numbers whose size does not show their unit, such as offsets from a start. */
    public boolean guessedUnit() {
        return oddNumbers > 1 && 10 * oddNumbers >= numbers;
    }

    /** Whether every time was a date with no time of day. */
    public boolean metOnlyDates() {
        return metDate && !metClock;
    }

    /** Whether a time with no zone is read as UTC. */
    public boolean assumesUtc() {
        return zone.normalized().equals(ZoneOffset.UTC);
    }

    public boolean guessedYear() {
        return guessedYear;
    }

    public OptionalLong tryParse(String text) {
        try {
            return OptionalLong.of(read(text));
        } catch (Unreadable | DateTimeException | ArithmeticException e) {
            return OptionalLong.empty();
        }
    }

    private long read(String text) throws Unreadable {
        if (text.length() <= MAX_LENGTH) {
            TemporalAccessor parsed = byPattern(text);
            if (parsed != null) {
                LocalTime time =
                        Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
                return millis(LocalDate.from(parsed).atTime(time), parsed.query(TemporalQueries.zone()));
            }
            if (compactHours && COMPACT_HOUR.matcher(text).matches()) {
                return read(text + "00");
            }
            FixedTime fixed = FixedTime.of(text);
            if (fixed != null) {
                return millis(fixed.local(), fixed.offset());
            }
            if (isNumber(text)
                    && (EPOCH.equals(format)
                            || unit != null
                            || !COMPACT.matcher(text).matches())) {
                return fromNumber(new BigDecimal(text.replace(',', '.')));
            }
            for (Pattern spelling : SPELLINGS) {
                Matcher parts = spelling.matcher(text);
                if (parts.matches()) {
                    return fromParts(parts, spelling.equals(NUMERIC) && isMonthFirst(parts));
                }
            }
        }
        throw new Unreadable(
                Unreadable.quote(text) + " is not a time in a known spelling. Pass --time-format if it is one");
    }

    private @Nullable TemporalAccessor byPattern(String text) {
        if (formatter == null) {
            return null;
        }
        try {
            TemporalAccessor parsed = formatter.parse(text);
            boolean lostItsHour =
                    parsed.query(TemporalQueries.localTime()) == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM);
            return lostItsHour ? null : parsed;
        } catch (DateTimeException e) {
            return null;
        }
    }

    private boolean isMonthFirst(Matcher date) throws Unreadable {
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

    /** The unit follows from the size: seconds up to the year 5138, then milli-, micro- and nanoseconds. */
    private long fromNumber(BigDecimal number) {
        if (EXCEL.equals(format)) {
            // Spreadsheets store a fraction of a day, so a whole second comes back a little early or late.
            BigDecimal seconds = number.multiply(BigDecimal.valueOf(86_400)).setScale(0, RoundingMode.HALF_UP);
            return millis(EXCEL_EPOCH.plusSeconds(seconds.longValueExact()), null);
        }
        int digits = number.precision() - number.scale();
        int shift = unit != null ? unit : digits <= 11 ? 3 : digits <= 14 ? 0 : digits <= 17 ? -3 : -6;
        long millis =
                number.scaleByPowerOfTen(shift).setScale(0, RoundingMode.FLOOR).longValueExact();
        numbers++;
        oddNumbers += format == null && unit == null && (millis < YEAR_1990 || millis > YEAR_2100) ? 1 : 0;
        earlierMillis = millis;
        laterMillis = millis;
        return millis;
    }

    private long fromParts(Matcher parts, boolean swapped) {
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
        return millis(date.plusDays(hour / 24).atTime(time), named);
    }

    private static String withTwoDigitHour(String offset) {
        boolean oneDigit = offset.length() == 2 || offset.length() == 4 || offset.charAt(2) == ':';
        return oneDigit ? offset.charAt(0) + "0" + offset.substring(1) : offset;
    }

    private static int number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    /** A local time that occurs twice is the later one when the earlier would take the file back in time. */
    private long millis(LocalDateTime local, @Nullable ZoneId named) {
        ZonedDateTime time = local.atZone(named == null ? zone : named);
        earlierMillis = time.toInstant().toEpochMilli();
        laterMillis = time.withLaterOffsetAtOverlap().toInstant().toEpochMilli();
        return earlierMillis < lastMillis - DISORDER_MILLIS ? laterMillis : earlierMillis;
    }
}
