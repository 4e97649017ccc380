package las.traces.logs;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.traces.read.Format;
import las.traces.read.LogFormat;
import las.traces.text.Line;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * The logs whose lines a regular expression takes apart. Each named group is a field. Groups that search ahead are
 * atomic, so that the time for a line stays linear in its length.
 */
public final class TextFormat implements LogFormat {
    private static final String QUOTED = "[^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+";
    private static final String REQUEST = "\"(?:(?<method>[A-Z]++) (?<path>[^ \"]*+))?+";
    private static final String ISO_TIME = "(?<time>\\d{4}-\\d\\d-\\d\\dT[\\d:.]++Z)";

    /** A virtual host is told from a client by what follows: an address or a list of them, then two more fields. */
    private static final String COMMON = "(?:(?<host>[^ ,]++) (?=[^ ,-][^ ]*+(?:(?<=,) [^ ]++)*+ [^ ]++ [^ ]++ \\[))?+"
            + "(?<client>[^ ,]++)(?>.*? \\[(?<time>\\d[^]]{9,40})] )" + REQUEST
            + "(?>.*?\" (?<status>\\d{3}|-) (?<bytes>[^ ]++))"
            + "(?: \"(?<referer>" + QUOTED + ")\" \"(?<agent>" + QUOTED + ")\")?+"
            + "(?:.*? (?:rt=|request_time=)?(?<duration>\\d++(?:\\.\\d++)?+)(?:ms)?\\s*+$)?.*+";

    private static final String LOAD_BALANCER =
            ISO_TIME + " (?<balancer>[^ ]++) (?<client>[^ ]*):\\d++ (?<target>[^ ]++)"
                    + " [-\\d.]++ (?<duration>[-\\d.]++) [-\\d.]++ (?<status>[^ ]++) [^ ]++ (?<received>[^ ]++) (?<bytes>[^ ]++)"
                    + " \"(?:(?<method>[A-Z]++) \\w++://(?<host>[^/: ]*+)(?::\\d++)?+(?<path>[^ ]*+))?+.*+";

    private static final String HAPROXY = "(?>(?:.*? )??(?<client>[^ ]{1,64}):\\d++"
            + " \\[(?<time>\\d\\d/\\w{3}/\\d{4}:[\\d:.]++)] )(?<frontend>[^ ~/]++)"
            + "(?:~? (?<backend>[^ /]++)/(?<server>[^ ]++) (?:[-+\\d]++/)++\\+?(?<duration>-?\\d++)"
            + "(?: (?<status>-?\\d++)(?= \\+?\\d))?+ \\+?(?<bytes>\\d++)(?:[^\"]*+" + REQUEST + ")?+|/[^ ]*: ).*+";

    /** Istio puts three more fields before the byte counts, so those are found as the first three numbers in a row. */
    private static final String ENVOY =
            "\\[" + ISO_TIME + "] " + REQUEST + "[^\"]*+\" (?<status>\\d++) (?<flags>[^ ]++)"
                    + "(?>.*? (?<received>\\d++) (?<bytes>\\d++) (?<duration>\\d++) )"
                    + "(?:[^ ]++ \"(?<client>[^\"]*+)\" \"(?<agent>[^\"]*+)\" \"[^\"]*+\" \"(?<host>[^\"]*+)\""
                    + " \"(?<upstream>[^\"]*+)\")?+.*+";

    private static final Map<Format, String> REQUESTS = Map.of(
            Format.COMMON, COMMON,
            Format.ALB, "(?:https?|h2|grpcs|wss?) " + LOAD_BALANCER,
            Format.ELB, LOAD_BALANCER,
            Format.HAPROXY, HAPROXY,
            Format.ENVOY, ENVOY);

    /** The messages that these servers write between their requests. */
    private static final Map<Format, String> NOTICES = Map.of(
            Format.HAPROXY,
            "(?>.*?haproxy\\[\\d++]: )(?![^ ]*:\\d).*+|\\[(?:NOTICE|WARNING|ALERT)].*+",
            Format.ENVOY,
            "\\[[^]]*+]\\[\\d++]\\[\\w++].*+");

    private final Format format;
    private final Times times;
    private final Matcher request;
    private final Pattern notice;
    private final List<String> fields;

    public TextFormat(Format format, Times times) {
        this.format = format;
        this.times = times;
        String regex = REQUESTS.getOrDefault(format, "");
        request = Pattern.compile(regex, Pattern.DOTALL).matcher("");
        notice = Pattern.compile(NOTICES.getOrDefault(format, "#.*+"), Pattern.DOTALL);
        fields = Pattern.compile("\\(\\?<(\\w+)>")
                .matcher(regex)
                .results()
                .map(group -> group.group(1))
                .toList();
    }

    public boolean recognises(String line) {
        return request.reset(line.strip()).matches();
    }

    @Override
    public boolean read(Line line) throws Unreadable {
        String text = line.text();
        if (recognises(text)) {
            return true;
        }
        if (notice.matcher(text).matches()) {
            return false;
        }
        throw new Unreadable("it is not in the " + format.id() + " format: " + Unreadable.quote(text));
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parse(required("time"));
    }

    @Override
    public @Nullable String field(String name) {
        String group = name.toLowerCase(Locale.ROOT);
        return fields.contains(group) ? request.group(group) : null;
    }

    @Override
    public List<String> fieldNames() {
        return fields;
    }
}
