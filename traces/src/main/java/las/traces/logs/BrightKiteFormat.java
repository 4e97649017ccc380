package las.traces.logs;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import las.traces.read.LogFormat;
import las.traces.text.Line;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** SNAP's check-ins: user, time, latitude, longitude and location, between tabs. Bad coordinates do not matter. */
public final class BrightKiteFormat implements LogFormat {
    public static final Pattern SHAPE =
            Pattern.compile("\\d+\t\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\dZ\t[^\t]*\t[^\t]*\t[^\t]*");

    private static final List<String> FIELDS = List.of("user", "time", "latitude", "longitude", "location");
    private static final String EXAMPLE_TIME = "2010-03-02T18:41:09Z";
    private static final int TIME_LENGTH = EXAMPLE_TIME.length();
    private static final long UNUSUAL = Long.MIN_VALUE;

    private final Times times;
    private Line line = new Line(null);

    public BrightKiteFormat(String file, Times times) {
        this.times = times;
        times.settle(file, "time", List.of(new Sample(0, EXAMPLE_TIME)));
    }

    @Override
    public Content read(Line next) {
        line = next;
        return Content.REQUEST;
    }

    @Override
    public long timeMillis() throws Unreadable {
        byte[] bytes = line.bytes;
        int at = line.from;
        while (at < line.to && bytes[at] != '\t') {
            at++;
        }
        at++;
        long millis = at + TIME_LENGTH < line.to && bytes[at + TIME_LENGTH] == '\t' ? usualTime(bytes, at) : UNUSUAL;
        if (millis != UNUSUAL) {
            return millis;
        }
        String time = required("time").strip();
        times.checkWhole(time, field("latitude") == null);
        return times.parse(time);
    }

    /** The real file has millions of rows, all spelled one way, so that spelling is read straight from the bytes. */
    private static long usualTime(byte[] bytes, int at) {
        int century = twoDigits(bytes, at);
        int years = twoDigits(bytes, at + 2);
        int month = twoDigits(bytes, at + 5);
        int day = twoDigits(bytes, at + 8);
        int hour = twoDigits(bytes, at + 11);
        int minute = twoDigits(bytes, at + 14);
        int second = twoDigits(bytes, at + 17);
        int year = 100 * century + years;
        boolean usual = (century | years | hour | minute | second) >= 0
                && bytes[at + 4] == '-'
                && bytes[at + 7] == '-'
                && bytes[at + 10] == 'T'
                && bytes[at + 13] == ':'
                && bytes[at + 16] == ':'
                && bytes[at + 19] == 'Z'
                && year >= 1
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year))
                && hour < 24
                && minute < 60
                && second < 60;
        return usual
                ? 1000 * (LocalDate.of(year, month, day).toEpochDay() * 86_400 + hour * 3600L + minute * 60L + second)
                : UNUSUAL;
    }

    private static int twoDigits(byte[] bytes, int at) {
        int tens = bytes[at] - '0';
        int ones = bytes[at + 1] - '0';
        return tens < 0 || tens > 9 || ones < 0 || ones > 9 ? -1 : 10 * tens + ones;
    }

    @Override
    public @Nullable String field(String name) {
        int column = FIELDS.indexOf(name.toLowerCase(Locale.ROOT));
        String[] values = line.text().split("\t", -1);
        return column < 0 || column >= values.length ? null : values[column];
    }

    @Override
    public List<String> fieldNames() {
        return FIELDS;
    }
}
