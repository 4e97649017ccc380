package las.traces.wrappers;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import las.traces.text.Envelope;
import las.traces.text.Line;
import org.jspecify.annotations.Nullable;

/**
 * The wrappers that put text in front of a line. Each named group is a field, but for {@code time}, {@code partial}
 * and {@code repeats}.
 */
enum Prefix {
    /** containerd and CRI-O. The tag P marks a part of a line that goes on. */
    CRI("CRI", Parts.TIME + " (?<stream>stdout|stderr) (?:(?<partial>P)|F)(?::[^ ]*+)?(?: |$)"),
    KUBECTL("kubectl", "\\[pod/(?<pod>[^/ \\]]++)/(?<container>[^ \\]]++)] "),
    SYSLOG_5424(
            "syslog",
            "(?:\\d{1,7} )?<\\d{1,3}>1 (?:" + Parts.TIME + "|-) (?<hostname>[^ ]++) (?<program>[^ ]++) [^ ]++ [^ ]++ "
                    + "(?:-|(?:\\[(?:[^\\]\\\\]++|\\\\.)*+])++)(?: (?:\u00EF\u00BB\u00BF)?|$)"),

    /** Also the short forms of journalctl. The host may be missing where the program has a process id. BusyBox adds a priority. */
    SYSLOG(
            "syslog",
            "(?:<\\d{1,3}>)?(?:[A-Z][a-z]{2} [-\\d]{10} [\\d:]{8} \\w++|(?<time>\\d{10}\\.\\d{6}|[A-Z][a-z]{2} [ \\d]?\\d \\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?|"
                    + Parts.ISO + "))"
                    + " (?:(?<hostname>[\\w.-]++) (?:(?:user|daemon|local\\d)\\.[a-z]++ )?|(?=[\\w./@-]++\\[[\\w.]++]: ))(?<program>[\\w./@-]++)(?:\\[[\\w.]++])?:(?: |$)"),

    /** rsyslog folds the repeats of a line into one, which ends in a bracket. */
    REPEATED("syslog", "message repeated (?<repeats>[1-9]\\d{0,8}) times: \\[ ?"),

    /** The {@code --timestamps} of kubectl and Docker. A classic load balancer's own line starts with such a time too. */
    TIMESTAMP("timestamps", Parts.TIME + "(?: (?![ ]*+[,;|\\t]|[^ ]++ [^ ]*:\\d++ [^ ]++ -?\\d[\\d.]*+ -?\\d)|$)"),
    COMPOSE("Compose", "(?<container>[\\w.-]*(?:[-_]\\d{1,3}|[a-zA-Z] )) ++\\|(?: |$)");

    private static final class Parts {
        static final String ISO = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?(?:Z|[-+]\\d\\d:?\\d\\d)";
        static final String TIME = "(?<time>" + ISO + ")";
    }

    private static final List<String> FIELDS = List.of("stream", "pod", "container", "hostname", "program");

    /** Structured data makes a syslog prefix long. */
    private static final int LONGEST = 4096;

    private static final int LONGEST_USUAL = 400;

    private final String title;
    private final Pattern pattern;

    Prefix(String title, String regex) {
        this.title = title;
        pattern = Pattern.compile(regex);
    }

    static Optional<Layer> peel(Line line) {
        String start = line.start(line.start(9).contains("<") ? LONGEST : LONGEST_USUAL);
        for (Prefix prefix : values()) {
            Matcher match = prefix.pattern.matcher(start);
            if (match.lookingAt()) {
                return Optional.of(prefix.layer(line, match));
            }
        }
        return Optional.empty();
    }

    private Layer layer(Line line, Matcher match) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name : FIELDS) {
            String value = group(match, name);
            if (value != null) {
                fields.put(name, value.strip());
            }
        }
        Line inner = line.with(Arrays.copyOfRange(line.bytes, line.from + match.end(), line.to));
        inner.envelope = new Envelope(group(match, "time"), fields).inside(line.envelope);
        if (this == REPEATED) {
            inner.repeats = Integer.parseInt(match.group("repeats"));
            inner.to -= inner.to > 0 && inner.bytes[inner.to - 1] == ']' ? 1 : 0;
        }
        return new Layer(
                title, inner, this == CRI ? title + fields.get("stream") : null, group(match, "partial") != null);
    }

    private @Nullable String group(Matcher match, String name) {
        return pattern.pattern().contains("(?<" + name + ">") ? match.group(name) : null;
    }
}
