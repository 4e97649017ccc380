package las.traces.series;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.core.Durations;

/** What the name of a column, a field or a metric, or the text of a query, suggests about its numbers. */
public final class Names {
    private static final int MAX_LENGTH = 2000;
    private static final Pattern COUNT = word("count|value|requests|work|hits|load|forecast|prediction|predicted");
    private static final Pattern DETAIL =
            word("id|status|code|bytes|size|length|duration|latency|time|ms|port|user|index|lat|lon");
    private static final Pattern REQUEST = word("method|path|url|uri|ip|client|agent|referr?er");
    private static final Pattern SURELY_COUNT = word("count|sum|work|forecast|prediction|predicted|yhat|y");
    private static final Pattern VAGUE_RATE = word("i?rate|throughput|avg|average|mean");
    private static final Pattern COUNTER = Pattern.compile(
            "(?:[a-z]_total|seconds_(?:count|sum)|(?<![a-z])(?:counter|cumulative|cumsum|cum|running.total))(?![a-z])");
    private static final Pattern PER =
            Pattern.compile("(?:(?<![a-z])per[ _-]?|/ ?)(s|sec|second|min|minute|m|h|hr|hour|day)(?![a-z/])"
                    + "|(?<![a-z])(?:(?:req|[rq])p([sm])|(?:t|io)p(s))(?![a-z])");

    /** PromQL's functions of a window of time, and the suffix that recording rules give to their results. */
    private static final Pattern FUNCTION = Pattern.compile(
            "(?<![a-z_])(i?rate|increase|delta|count_over_time|sum_over_time)(?: ?\\(|(?<=:\\w{4,8})(\\d+[smhd]))");

    /** Datadog's functions that give a rate, and its modifier that gives one per second. */
    private static final Pattern DATADOG_RATE =
            Pattern.compile("(?<![a-z_])per_(?:second|minute|hour)\\(|\\.as_rate\\(");

    private static final Pattern FACTOR = Pattern.compile("\\*\\s*\\d|\\d\\s*\\*|/\\s*\\d");
    private static final Pattern WINDOW = Pattern.compile("\\[((?:\\d{1,9}(?:ms|[smhd])){1,5})[]:]");

    private Names() {}

    private static Pattern word(String words) {
        return Pattern.compile("(?<![a-z])(?:" + words + ")(?![a-z])");
    }

    /** In lower case, with the words of a camelCase name apart, and without a query's labels. */
    private static String plain(String name) {
        return name.substring(0, Math.min(name.length(), MAX_LENGTH))
                .replaceAll("\\{[^{}]*}", "")
                .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
    }

    /** Whether the name is one that tables often give to an amount of work. */
    public static boolean isCount(String name) {
        return name.matches("[ny]") || COUNT.matcher(plain(name)).find();
    }

    /** Whether the name is of a number that describes one request. That is work only when the user says so. */
    public static boolean isDetail(String name) {
        return name.isEmpty() || (DETAIL.matcher(plain(name)).find() && !isRate(name) && !isCounter(name));
    }

    /** Whether the name is of something that only a single request has. */
    public static boolean isOfRequest(String name) {
        return REQUEST.matcher(plain(name)).find();
    }

    public static boolean isRate(String name) {
        return perMillis(name) > 0;
    }

    /** Whether the text is a query, of Prometheus or Datadog, whose result is an amount for a length of time. */
    public static boolean isQueryOfRate(String text) {
        String plain = plain(text);
        return FUNCTION.matcher(plain).find() || DATADOG_RATE.matcher(plain).find();
    }

    public static boolean isCounter(String name) {
        return COUNTER.matcher(plain(name)).find()
                && !FUNCTION.matcher(plain(name)).find();
    }

    /** Whether a query is one metric that is named as a counter, alone or in a sum. */
    public static boolean isBareCounter(String query) {
        return plain(query)
                .replaceAll("\\b(by|without)\\s*\\([^()]*\\)|\\bsum\\b|[\\s()]", "")
                .matches("\\w+_(total|count|sum)");
    }

    /** Whether the name is of a number that tells series apart, and measures nothing. */
    public static boolean isLabel(String name) {
        return plain(name).matches("(?s)(.*[^a-z])?(id|status|code|port|partition|shard|le)");
    }

    static boolean isSurelyCount(String name) {
        return SURELY_COUNT.matcher(plain(name)).find() || plain(name).contains("increase");
    }

    /** Whether the name hints at a rate, and leaves its unit open. */
    static boolean mayBeRate(String name) {
        return VAGUE_RATE.matcher(plain(name)).find() || plain(name).contains(":rate");
    }

    /** The time that the name gives a rate for, or 0. An {@code increase} is a rate for the length of its window. */
    public static long perMillis(String name) {
        String plain = plain(name);
        Matcher function = FUNCTION.matcher(plain);
        if (isQueryOfRate(name) && FACTOR.matcher(plain).find()) {
            // A factor, as in "* 60", may have changed the unit.
            return 0;
        }
        if (function.find()) {
            return function.group(1).endsWith("rate") ? 1000 : windowMillis(name);
        }
        Matcher per = PER.matcher(plain);
        if (!per.find()) {
            return isQueryOfRate(name) ? 1000 : 0;
        }
        String unit = Stream.of(per.group(1), per.group(2), per.group(3))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
        return Durations.parse("1" + unit.charAt(0)).toMillis();
    }

    /** The window of a query's function, such as 5m in {@code rate(x[5m])}, or 0. */
    static long windowMillis(String name) {
        Matcher window = WINDOW.matcher(plain(name));
        return window.find() ? Durations.parse(window.group(1)).toMillis() : 0;
    }
}
