package las.traces.read;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import las.core.BadInputException;

/** The kinds of file that can be read. */
public enum Format {
    BRIGHTKITE,
    COMMON,
    JSON,
    W3C,
    ALB,
    ELB,
    HAPROXY,
    ENVOY,
    LOGFMT,
    TEXT,
    CSV;

    private static final Map<String, Format> OTHER_NAMES = Map.of(
            "combined",
            COMMON,
            "apache",
            COMMON,
            "nginx",
            COMMON,
            "jsonl",
            JSON,
            "iis",
            W3C,
            "cloudfront",
            W3C,
            "tsv",
            CSV);

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Format fromId(String id) {
        String name = id.strip().toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(format -> format.id().equals(name) || format == OTHER_NAMES.get(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("\"" + id + "\" is not a format. Use one of " + ids() + "."));
    }

    public static String ids() {
        return Arrays.stream(values()).map(Format::id).collect(Collectors.joining(", "));
    }
}
