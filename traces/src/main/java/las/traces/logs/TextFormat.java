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
 * The logs of load balancers and proxies, which a regular expression takes apart. Each named group is a field. Groups
 * that search ahead are atomic, so that the time for a line stays linear in its length.
 */
public final class TextFormat implements LogFormat {
    static final String REQUEST = "\"(?:(?<method>[A-Z]++) (?<path>[^ \"]*+))?+";
    private static final String ISO_TIME = "(?<time>\\d{4}-\\d\\d-\\d\\dT[\\d:.]++Z)";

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
            Format.ALB, "(?:https?|h2|grpcs|wss?) " + LOAD_BALANCER,
            Format.ELB, LOAD_BALANCER,
            Format.HAPROXY, HAPROXY,
            Format.ENVOY, ENVOY);

    /** An application load balancer's line starts with the time of the answer. That of the request follows a rule's priority. */
    private static final Pattern CREATED = Pattern.compile("\" (?:-|-?\\d++) " + ISO_TIME + " \"");

    private static final int CREATED_CHARS = 45;

    private final Format format;
    private final Times times;
    private final Matcher request;

    private final List<String> fields;
    private String text = "";

    public TextFormat(Format format, Times times) {
        this.format = format;
        this.times = times;
        String regex = REQUESTS.getOrDefault(format, "");
        request = Pattern.compile(regex, Pattern.DOTALL).matcher("");
        fields = Pattern.compile("\\(\\?<(\\w+)>")
                .matcher(regex)
                .results()
                .map(group -> group.group(1))
                .toList();
    }

    public boolean recognises(String line) {
        text = line.strip();
        return request.reset(text).matches();
    }

    @Override
    public Content read(Line line) throws Unreadable {
        if (!recognises(line.text())) {
            throw new Unreadable("it is not in the " + format.id() + " format: " + Unreadable.quote(text));
        }
        return Content.REQUEST;
    }

    @Override
    public long timeMillis() throws Unreadable {
        int end = format == Format.ALB ? text.lastIndexOf("Z \"") : -1;
        if (end >= 0) {
            Matcher created = CREATED.matcher(text).region(Math.max(0, end - CREATED_CHARS), end + 3);
            if (created.find()) {
                return times.parse(created.group("time"));
            }
        }
        return times.parse(required("time"));
    }

    @Override
    public @Nullable String field(String name) {
        String group = name.toLowerCase(Locale.ROOT);
        String value = fields.contains(group) ? request.group(group) : null;
        // A request that reached no server took none of its time.
        return group.equals("duration") && "-1".equals(value) ? "-" : value;
    }

    @Override
    public List<String> fieldNames() {
        return fields;
    }
}
