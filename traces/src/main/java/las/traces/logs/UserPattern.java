package las.traces.logs;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import las.core.BadInputException;
import las.traces.read.LogFormat;
import las.traces.read.Measure;
import las.traces.read.ReadOptions;
import las.traces.series.Names;
import las.traces.text.Line;
import las.traces.text.Sample;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * The lines in which the user's regular expression is found. Each named group is a field; {@code time}, {@code work}
 * and {@code key} need no option. RE2 never backtracks, so a line takes time in proportion to its length.
 */
public final class UserPattern implements LogFormat {
    public static final String KEY_GROUP = "key";

    private static final int MAX_CHARS = 2000;
    private static final int MAX_INSTRUCTIONS = 10_000;

    /** The most that a line's length times the size of the pattern may be. This many take about a second. */
    private static final long MAX_EFFORT = 100_000_000;

    private final Pattern pattern;
    private final Times times;
    private final @Nullable String workGroup;
    private final String timeGroup;
    private final boolean series;
    private Matcher match;
    private Line line = new Line(null);

    public UserPattern(String regex, Times times, ReadOptions options) {
        this.times = times;
        pattern = compile(regex);
        match = pattern.matcher("");
        timeGroup = Objects.requireNonNullElse(options.timeField(), "time");
        workGroup = options.workField() == null && hasGroup("work") ? "work" : options.namedWorkField();
        series = workGroup != null && (options.values() != null || !Names.isDetail(workGroup));
    }

    /** Whether {@code regex} has the group that names a line's key. */
    public static boolean hasKeyGroup(String regex) {
        return compile(regex).namedGroups().keySet().stream().anyMatch(KEY_GROUP::equalsIgnoreCase);
    }

    private static Pattern compile(String regex) {
        if (regex.length() > MAX_CHARS || unrolledSize(regex) > MAX_INSTRUCTIONS) {
            throw new BadInputException(
                    "--pattern is too large once its counts in braces are written out. Shorten it, or use + and *.");
        }
        try {
            return Pattern.compile(regex.replaceAll("(?<!\\\\)\\(\\?<(?=\\w)", "(?P<"));
        } catch (PatternSyntaxException e) {
            throw new BadInputException(
                    "--pattern: " + e.getDescription() + " at " + Unreadable.quote(e.getPattern())
                            + ". Use RE2's syntax, which has no look-around, back-references or possessive forms.",
                    e);
        }
    }

    /** An upper bound, since the compiler itself would run out of memory on counts inside counts. */
    private static long unrolledSize(String regex) {
        Deque<Long> outer = new ArrayDeque<>();
        long size = 0;
        long last = 1;
        for (Matcher token = Pattern.compile(
                                "(?s)\\\\.|\\[\\^?]?(?:\\[:\\w+:]|\\\\.|[^]])*]|\\{(\\d{1,9})(?:,(\\d{0,9}))?}|.")
                        .matcher(regex);
                token.find() && size <= MAX_INSTRUCTIONS; ) {
            if (token.group(1) != null) {
                String most = token.group(2) == null || token.group(2).isEmpty() ? token.group(1) : token.group(2);
                size += last * Long.parseLong(most);
                last *= Math.max(1, Long.parseLong(most));
            } else if (token.group().equals("(")) {
                outer.push(size);
            } else {
                size++;
                last = token.group().equals(")")
                        ? size - Objects.requireNonNullElse(outer.poll(), 0L)
                        : token.group().matches("[*+?]") ? last : 1;
            }
        }
        return size;
    }

    private boolean hasGroup(String name) {
        return group(name).isPresent();
    }

    private Optional<String> group(String name) {
        return pattern.namedGroups().keySet().stream()
                .filter(name::equalsIgnoreCase)
                .findFirst();
    }

    /** Learns how the times of {@code sample} are spelled, or refuses a pattern that gives none. */
    public void settle(String file, List<Line> sample) {
        if (!hasGroup(timeGroup) && sample.stream().noneMatch(TimedLines::hasTime)) {
            throw new BadInputException(
                    file + ": its lines have no time in a known spelling, and --pattern has no group for it. Add (?<"
                            + timeGroup + ">...).");
        }
        List<Sample> spelled = new ArrayList<>();
        for (Line line : sample) {
            try {
                read(line);
                spelled.add(new Sample(line.number, time()));
            } catch (Unreadable e) {
                // It is reported when the file is read.
            }
        }
        times.settleOrder(file, spelled);
    }

    /** Whether the pattern is found in {@code line}, with something there for a time. */
    public boolean fits(Line line) {
        try {
            read(line);
            return times.looksLikeDate(time()) || Times.isNumber(time()) || Times.lacksYear(time());
        } catch (Unreadable e) {
            return false;
        }
    }

    @Override
    public Content read(Line next) throws Unreadable {
        String text = next.text();
        if ((long) text.length() * pattern.programSize() > MAX_EFFORT) {
            throw new Unreadable("it is too long for a --pattern of this size");
        }
        line = next;
        match = pattern.matcher(text);
        if (!match.find()) {
            throw new Unreadable("--pattern is not found in it: " + Unreadable.quote(text), true);
        }
        return Content.REQUEST;
    }

    private String time() throws Unreadable {
        String found = hasGroup(timeGroup) ? required(timeGroup) : TimedLines.timeOf(line);
        if (found == null) {
            throw new Unreadable("it has no time in a known spelling");
        }
        return found;
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parseLogged(time());
    }

    @Override
    public double work(@Nullable String workField) throws Unreadable {
        return LogFormat.super.work(workGroup);
    }

    @Override
    public Optional<Measure> measure() {
        return series && workGroup != null
                ? Optional.of(new Measure(workGroup, null, 0, Measure.Stamp.UNKNOWN, 0))
                : Optional.empty();
    }

    @Override
    public boolean holdsCounts() {
        return false;
    }

    @Override
    public @Nullable String field(String name) {
        return group(name).map(match::group).orElse(null);
    }

    @Override
    public List<String> fieldNames() {
        return pattern.namedGroups().keySet().stream().sorted().toList();
    }

    @Override
    public String reading() {
        return "by --pattern";
    }
}
