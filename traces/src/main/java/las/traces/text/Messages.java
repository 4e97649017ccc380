package las.traces.text;

import java.util.Set;
import java.util.regex.Pattern;

/** Tells a server's own messages from its requests, in lines of text. */
public final class Messages {
    /** Stands for a line whose wrapper did not hold it. */
    public static final String LEFT_OUT = "(too long for journalctl without --all)";

    private static final int CHARS_JUDGED = 2000;
    private static final String METHODS = "(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|CONNECT|TRACE|PROPFIND)";

    private static final Set<String> METHOD_STARTS =
            Set.of("GET", "POS", "PUT", "PAT", "DEL", "HEA", "OPT", "CON", "TRA", "PRO", "RES");

    /** A method before a path or an address, perhaps in colour. S3 has a method inside the name of its operation. */
    private static final Pattern REQUEST = Pattern.compile(" REST\\.[A-Z]++\\.[A-Z]|(?<![A-Z])" + METHODS
            + "(?:[\\s\"'|,:]|\u001B\\[[\\d;]*+m){1,30}+(?:\\w{3,4}=\"?)?(?:/|\\*|\\w++://|[\\w.-]++:\\d)");

    /** The spellings that servers keep for their own messages. Some quote a request. */
    private static final Pattern NOTICE = Pattern.compile(
            String.join(
                    "|",
                    "#|-- |==> |-{20}|Defaulted container |[\\w./-]++(?<=\\.sh): ", // comments, journalctl, tail,
                    // kubectl, entry scripts
                    "[IWEF]\\d{4} \\d\\d:\\d\\d:\\d\\d\\.\\d++ ++\\d++ [^ ]++(?<=]) ", // Kubernetes' components
                    "\\d{4}/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d \\[[a-z]++] \\d++#|nginx: \\[", // nginx
                    "\\s++at [^ ]++(?:$| \\()|\\t\\.\\.\\. |Caused by: |[\\w.$]++(?<=Exception|Error)(?:: |$)|Traceback \\(|  File \"", // stack traces
                    "NGINX Ingress controller| ++(?:Release|Build|Repository|nginx version): ", // ingress-nginx's
                    // banner
                    "\\[\\w{3} \\w{3} [^]]++] \\[(?:\\w*+:\\w++|error|warn|notice)] |AH\\d{5}: ", // Apache
                    "\\[[^]]*+]\\[\\d++]\\[\\w++]", // Envoy
                    "\\[(?:NOTICE|WARNING|ALERT)] ++(?:\\(\\d|\\d++/)|(?:Proxy|Server) [^ ]++ (?:started|stopped|is [A-Z])")); // HAProxy

    private static final Pattern LEVEL = Pattern.compile(
            "\\b(?:DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|DBG|INF|WRN|ERR)\\b|\\b(?:level|severity|msg)\"?[=:]|\t(?:debug|info|warn|warning|error)\t");
    private static final Pattern PART_OF_REQUEST = Pattern.compile("^[\\d.]{7,15}[ :]|\\[\\d\\d/\\w{3}/");

    private Messages() {}

    /** Whether {@code text} has an HTTP method and what it was called on. */
    public static boolean namesRequest(String text) {
        return mayNameMethod(text) && REQUEST.matcher(start(text)).find();
    }

    /** A quick test that every text with a request passes. */
    public static boolean mayNameMethod(String text) {
        for (int at = 0, capitals = 0; at < Math.min(text.length(), CHARS_JUDGED); at++) {
            capitals = text.charAt(at) >= 'A' && text.charAt(at) <= 'Z' ? capitals + 1 : 0;
            if (capitals == 3 && METHOD_STARTS.contains(text.substring(at - 2, at + 1))) {
                return true;
            }
        }
        return false;
    }

    /** Whether {@code line} is spelled as some server spells its own messages. */
    public static boolean isNotice(String line) {
        return NOTICE.matcher(line).lookingAt();
    }

    /** Whether {@code line} has a level, such as INFO, and names no request. */
    public static boolean isRemark(String line) {
        return LEVEL.matcher(start(line)).find() && !namesRequest(line);
    }

    /**
     * Whether a line that does not fit its file's format is a message, rather than a damaged request. A wrapper holds
     * all that a program printed, so there any line is one unless it resembles a request.
     */
    public static boolean isMessage(Line line) {
        String text = line.text();
        if (line.tooLong || line.unfinished || text.equals(LEFT_OUT)) {
            return false;
        }
        return isNotice(text)
                || ((line.envelope != null || LEVEL.matcher(start(text)).find())
                        && !namesRequest(text)
                        && !PART_OF_REQUEST.matcher(start(text)).find());
    }

    private static String start(String text) {
        return text.substring(0, Math.min(text.length(), CHARS_JUDGED));
    }
}
