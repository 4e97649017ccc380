package las.traces.logs;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import las.traces.read.LogFormat;
import las.traces.text.Line;
import las.traces.text.Times;
import las.traces.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** The W3C extended format of IIS and CloudFront. Each {@code #Fields} line names the columns. Times are in UTC. */
public final class W3cFormat implements LogFormat {
    private static final String DIRECTIVE = "#fields:";
    private static final Map<String, List<String>> USUAL_NAMES = Map.of(
            "bytes", List.of("sc-bytes"),
            "duration", List.of("time-taken"),
            "host", List.of("cs-host", "x-host-header", "cs(host)", "s-sitename", "s-ip"),
            "client", List.of("c-ip"),
            "method", List.of("cs-method"),
            "path", List.of("cs-uri-stem"),
            "status", List.of("sc-status"));

    private final Times times = new Times(ZoneOffset.UTC, null);
    private List<String> names = List.of();
    private String[] values = {};

    public static boolean isDirective(String line) {
        return line.regionMatches(true, 0, DIRECTIVE, 0, DIRECTIVE.length());
    }

    @Override
    public Content read(Line line) throws Unreadable {
        String text = line.text().strip();
        if (isDirective(text)) {
            names = List.of(text.substring(DIRECTIVE.length())
                    .strip()
                    .toLowerCase(Locale.ROOT)
                    .split("\\s+", -1));
        }
        if (text.startsWith("#")) {
            return Content.LAYOUT;
        }
        values = text.split(text.indexOf('\t') >= 0 ? "\t" : " ", -1);
        if (values.length < names.size() || names.isEmpty()) {
            throw new Unreadable("it has " + values.length + " fields, and the #Fields line names " + names.size());
        }
        return Content.REQUEST;
    }

    @Override
    public long timeMillis() throws Unreadable {
        return times.parse(required("date") + " " + required("time"));
    }

    @Override
    public @Nullable String field(String name) {
        String wanted = name.toLowerCase(Locale.ROOT);
        for (String candidate :
                names.contains(wanted) ? List.of(wanted) : USUAL_NAMES.getOrDefault(wanted, List.of())) {
            if (names.contains(candidate)) {
                return values[names.indexOf(candidate)];
            }
        }
        return null;
    }

    @Override
    public List<String> fieldNames() {
        return names;
    }
}
