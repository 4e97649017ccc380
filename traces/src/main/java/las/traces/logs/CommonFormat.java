package las.traces.logs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import las.traces.read.LogFormat;
import las.traces.read.Note;
import las.traces.read.ReadOptions;
import las.traces.text.Line;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** The common and combined logs of Apache and nginx, and those that add fields to them, as ingress-nginx does. */
public final class CommonFormat implements LogFormat {
    private static final List<String> FIELDS =
            List.of("host", "client", "time", "method", "path", "status", "bytes", "referer", "agent");
    private static final String QUOTED = "[^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+";

    /**
     * A virtual host is told from a client by what follows: an address or a list of them, then two more fields. Groups
     * that search ahead are atomic, so that the time for a line stays linear in its length.
     */
    private static final Pattern LINE = Pattern.compile(
            "(?:(?<host>[^ ,]++) (?=[^ ,-][^ ]*+(?:(?<=,) [^ ]++)*+ [^ ]++ [^ ]++ \\[))?+"
                    + "(?<client>[^ ,]++)(?>.*? \\[(?<time>\\d[^]]{9,40})] (?=\"))" + TextFormat.REQUEST
                    + "(?>.*?\" (?<status>\\d{3}|-) (?<bytes>[^ ]++))"
                    + "(?: \"(?<referer>" + QUOTED + ")\" \"(?<agent>" + QUOTED + ")\")?+",
            Pattern.DOTALL);

    /** What stands between a client and the time. With anything else there, the first word is some prefix, not the client. */
    private static final Pattern AFTER_CLIENT = Pattern.compile("(?:, ?[^ ,]++)*+ (?:- .*|(?:[^ ]++ ){1,2}\\[)");

    private static final Pattern NAME = Pattern.compile("(?!\\d{4}-\\d\\d-\\d\\d|\\[[^]:]*+])[^|<>/]++");

    private final Times times;
    private final ExtraFields extras;
    private final boolean usesDuration;
    private final Matcher request = LINE.matcher("");
    private String text = "";

    public CommonFormat(List<Line> sample, Times times, ReadOptions options) {
        this.times = times;
        usesDuration = "duration".equalsIgnoreCase(options.workField());
        List<String> rests = new ArrayList<>();
        // Only where the duration stands has to be learnt from the lines.
        for (Line line : options.namedWorkField() == null && options.keyField() == null ? List.<Line>of() : sample) {
            if (matches(line.text())) {
                rests.add(rest());
            }
        }
        extras = new ExtraFields(rests);
    }

    public static boolean recognises(String line) {
        return LINE.matcher(line.strip()).lookingAt();
    }

    private boolean matches(String line) {
        text = line.strip();
        return request.reset(text).lookingAt();
    }

    private String rest() {
        return text.substring(request.end());
    }

    @Override
    public Content read(Line line) throws Unreadable {
        if (!matches(line.text())) {
            throw new Unreadable("it is not in the common format: " + Unreadable.quote(text));
        }
        return Content.REQUEST;
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parse(request.group("time"));
    }

    @Override
    public @Nullable String field(String name) {
        String group = name.toLowerCase(Locale.ROOT);
        if (!FIELDS.contains(group)) {
            return extras.field(rest(), group);
        }
        String value = request.group(group);
        if (value == null) {
            return extras.field(rest(), group);
        }
        return (group.equals("host") || group.equals("client")) && !isInPlace(value) ? null : value;
    }

    private boolean isInPlace(String name) {
        return (text.startsWith(" - - [", request.end("client"))
                        && Character.isDigit(name.charAt(0))
                        && name.indexOf('-') < 0)
                || (NAME.matcher(name).matches()
                        && AFTER_CLIENT
                                .matcher(text)
                                .region(request.end("client"), request.start("time"))
                                .matches());
    }

    @Override
    public List<String> fieldNames() {
        return Stream.concat(FIELDS.stream(), extras.names(rest()).stream())
                .distinct()
                .toList();
    }

    @Override
    public List<Note> notes() {
        return usesDuration ? extras.note().stream().toList() : List.of();
    }
}
