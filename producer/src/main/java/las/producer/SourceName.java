package las.producer;

import java.util.HexFormat;
import las.core.internal.text.Printable;
import las.schemas.Host;

/** The name that a source gives in its heartbeats. It is the same after a restart on the same host. */
public final class SourceName {
    public static final int MAX_LENGTH = 200;

    private static final int KEPT_AT_EACH_END = 90;

    private SourceName() {}

    /** Such as {@code tail /var/log/access.log on web1}. In a name that is too long, a hash stands for the middle. */
    public static String onThisHost(String what) {
        String name = Printable.of(what + " on " + Host.name());
        return name.length() <= MAX_LENGTH
                ? name
                : name.substring(0, KEPT_AT_EACH_END) + "..." + HexFormat.of().toHexDigits(name.hashCode()) + "..."
                        + name.substring(name.length() - KEPT_AT_EACH_END);
    }
}
