package las.core;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The online policies. {@link Optimum} is the offline yardstick. */
public enum PolicyKind {
    ASAP,
    AVR,
    OA,
    QOA,
    BKP,
    LAS_TRUST,
    LAS,
    SPLIT,
    ADAPTIVE;

    /** The name in options, reports and commands, such as {@code las-trust}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static PolicyKind fromId(String id) {
        return Arrays.stream(values())
                .filter(kind -> kind.id().equalsIgnoreCase(id.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("--policy: \"" + id + "\" is not an online policy. Use one of "
                        + Arrays.stream(values()).map(PolicyKind::id).collect(Collectors.joining(", ")) + "."));
    }

    /** Whether a forecast changes what the policy does. */
    public boolean usesForecast() {
        return this == LAS_TRUST || this == LAS || this == SPLIT || this == ADAPTIVE;
    }

    boolean honoursOwnDeadlines() {
        return this == ASAP || this == AVR || this == OA || this == QOA || this == ADAPTIVE;
    }
}
