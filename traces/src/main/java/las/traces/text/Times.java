package las.traces.text;

import java.time.DateTimeException;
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

    private static final int MAX_LENGTH = 80;
    private static final int DATE_LENGTH = "2024-03-13".length();
    private static final long MIN_MILLIS = -62_135_596_800_000L;
    private static final long MAX_MILLIS = 253_402_300_799_999L;
    private static final long DISORDER_MILLIS = 600_000;

    private final ZoneId zone;
    private final NumericTimes numbers;
    private final DayOrder order;
    private final @Nullable DateTimeFormatter formatter;

    private UsualSpelling usual = UsualSpelling.UNKNOWN;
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
        numbers = new NumericTimes(format);
        try {
            formatter = format == null || format.equals(STEPS) || NumericTimes.isFormat(format)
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
        order = new DayOrder(formatter == null ? null : format);
    }

    public static boolean isNumber(String text) {
        return NumericTimes.isNumber(text);
    }

    /** Whether {@code text} is a time of day with no date. */
    public static boolean isClock(String text) {
        return Spellings.CLOCK_ALONE.matcher(text).matches();
    }

    public static boolean lacksYear(String text) {
        return !text.isEmpty()
                && Character.isLetter(text.charAt(0))
                && Spellings.NO_YEAR.matcher(text).matches();
    }

    /** Whether {@code text} is spelled as a date, other than as a plain number. */
    public boolean looksLikeDate(String text) {
        return text.length() <= MAX_LENGTH
                && (byPattern(text) != null
                        || (!isNumber(text)
                                && Spellings.DATES.stream()
                                        .anyMatch(spelling ->
                                                spelling.matcher(text).matches())));
    }

    /** Learns how the file spells its times, from the first of them and the name that they stand under. */
    public void settle(String file, String name, List<Sample> samples) {
        settleOrder(file, samples);
        usual = UsualSpelling.of(samples);
        numbers.settle(name, samples);
    }

    /** Finds out from {@code samples} whether the day or the month comes first, or says that they leave it open. */
    public void settleOrder(String file, List<Sample> samples) {
        order.settle(file, samples, text -> byPattern(text) != null);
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
            OptionalLong millis = tryParse(Spellings.NO_YEAR.matcher(text).replaceFirst("$1 " + year + " $2"));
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
        return numbers.guessedUnit();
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
            if (parsed == null && formatter != null) {
                parsed = byPattern(NumericTimes.wholeDigits(text));
            }
            if (parsed != null) {
                LocalTime time =
                        Objects.requireNonNullElse(parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
                return millis(LocalDate.from(parsed).atTime(time), parsed.query(TemporalQueries.zone()));
            }
            FixedTime fixed = FixedTime.of(text);
            if (fixed != null) {
                return millis(fixed.local(), fixed.offset());
            }
            String date = isNumber(text) ? numbers.asDate(text) : text;
            if (date == null) {
                return fromNumber(text);
            }
            for (Pattern spelling : Spellings.DATES) {
                Matcher parts = spelling.matcher(date);
                if (parts.matches()) {
                    Spellings.Written written =
                            Spellings.read(parts, spelling.equals(Spellings.NUMERIC) && order.isMonthFirst(parts));
                    return millis(written.local(), written.zone());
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

    private long fromNumber(String text) {
        if (numbers.areExcelDays()) {
            return millis(NumericTimes.excelTime(text), null);
        }
        earlierMillis = numbers.epochMillis(text);
        laterMillis = earlierMillis;
        return earlierMillis;
    }

    /** A local time that occurs twice is the later one when the earlier would take the file back in time. */
    private long millis(LocalDateTime local, @Nullable ZoneId named) {
        ZonedDateTime time = local.atZone(named == null ? zone : named);
        earlierMillis = time.toInstant().toEpochMilli();
        laterMillis = time.withLaterOffsetAtOverlap().toInstant().toEpochMilli();
        return earlierMillis < lastMillis - DISORDER_MILLIS ? laterMillis : earlierMillis;
    }
}
